package dev.pobga.cli;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.send.SendJob;
import dev.pobga.logs.internal.send.SendResult;
import dev.pobga.producers.internal.kafka.Deployment;
import dev.pobga.producers.internal.kafka.HeldRecords;
import dev.pobga.replay.internal.Figures;
import dev.pobga.replay.internal.apply.DryRun;
import dev.pobga.replay.internal.apply.LearnerSpec;
import dev.pobga.replay.internal.apply.SpecChanges;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.wire.Records;
import dev.pobga.spec.internal.json.Json;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "apply", description = "Create or change learners.")
final class ApplyCommand extends Subcommand {
  /** How many learners of templates a dry run prints in full. Its JSON has them all. */
  private static final int MOST_PREVIEWS = 3;

  @Parameters(
      paramLabel = "SPEC",
      arity = "1..*",
      description = "YAML or JSON files, each for one learner or a template for many.")
  private List<Path> files = List.of();

  @Option(
      names = "--history",
      paramLabel = "LOG",
      description =
          "A log, as a file or folder, that each new learner learns from before it publishes"
              + " anything. It may be repeated.")
  private List<String> history = new ArrayList<>();

  @Option(
      names = "--outlook",
      paramLabel = "FILE",
      description =
          "Outlooks for the rounds of --history, and for those to come. It may be repeated.")
  private List<Path> outlooks = new ArrayList<>();

  @Option(
      names = "--shadow",
      description =
          "Set guard.shadow: publish the starting plan, and only propose the learner's own. Apply"
              + " the spec without it to go live.")
  private boolean shadow;

  @Option(
      names = "--log",
      paramLabel = "LOG",
      description =
          "A log that gives a template's learners, and any items that a spec leaves out. Nothing is"
              + " learnt from it. It may be repeated.")
  private List<String> log = new ArrayList<>();

  @Option(names = "--dry-run", description = "Show what would change, and send nothing.")
  private boolean dryRun;

  @Mixin private KafkaOptions kafka = new KafkaOptions();

  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  private int previews;

  @Override
  public void run() {
    if (!history.isEmpty() && !log.isEmpty()) {
      throw new InvalidInputException("--history already gives the learners. Leave out --log.");
    }
    if (history.isEmpty() && !outlooks.isEmpty()) {
      throw new InvalidInputException(
          "--outlook goes with --history. Give a running learner its outlooks with 'pobga send SPEC"
              + " --outlook FILE'.");
    }
    Collection<LearnerSpec> learners =
        readSpecs(files, history.isEmpty() ? log : history, !history.isEmpty(), outlooks, shadow);
    Cluster cluster = kafka.orLocal();
    SpecChanges changes = new SpecChanges(cluster, learners);
    HeldRecords held = dryRun ? null : new HeldRecords(cluster);
    if (!dryRun) {
      changes.send();
    }
    List<Object> results = new ArrayList<>();
    learners.forEach(each -> results.add(report(each, changes)));
    if (json) {
      out().println(Json.write(Json.object("dry_run", dryRun, "learners", results)));
    }
    if (held != null && awaitService(new Deployment(cluster), cluster.topics().specs())) {
      Set<String> names =
          learners.stream().map(each -> each.spec().learner()).collect(Collectors.toSet());
      held.awaitSpecs(names, StopSignal::check).ifPresent(this::say);
    }
    if (!dryRun && !outlooks.isEmpty()) {
      files.forEach(file -> sendOutlooks(file, cluster));
    }
  }

  /** A history leaves no outlooks behind, so those for rounds to come are sent as usual. */
  private void sendOutlooks(Path file, Cluster cluster) {
    SendJob.Listener listener =
        new SendJob.Listener() {
          @Override
          public void warn(String warning) {
            ApplyCommand.this.warn(warning);
          }

          @Override
          public void say(String progress) {
            ApplyCommand.this.say(progress);
          }

          @Override
          public void starting() {
            StopSignal.check();
          }

          @Override
          public void sending(long rounds, Consumer<Runnable> sending) {
            sending.accept(StopSignal::check);
          }

          @Override
          public void sent(SendResult result) {
            long count = Objects.requireNonNullElse(result.outlooks(), 0L);
            say(result.learner() + ": sent " + Figures.count(count, "outlook") + ".");
          }

          @Override
          public boolean awaitService(Deployment deployment, String topic) {
            return deployment.awaitHandled(topic, StopSignal::check);
          }
        };
    new SendJob(file, cluster, StopSignal::check, listener, SendCommand::pretrain)
        .run(List.of(), outlooks, Double.POSITIVE_INFINITY, false);
  }

  /** Prints one learner's result, unless JSON is wanted, and returns it as JSON. */
  private Object report(LearnerSpec learner, SpecChanges changes) {
    String name = learner.spec().learner();
    String result = changes.result(learner.spec());
    Map<String, @Nullable Object> fields = Json.object("learner", name, "result", result);
    if (learner.value() != null) {
      fields.put("value", learner.value());
    }
    if (!json) {
      out().println(name + (dryRun ? ": would be " : ": ") + result);
    }
    if (!dryRun) {
      changes.warnings(learner.spec()).forEach(warning -> warn(warning + "."));
    } else if (!result.equals("unchanged")) {
      if (json) {
        fields.putAll(Records.fields(changes.dryRun(learner)));
      } else if (learner.value() == null || previews++ < MOST_PREVIEWS) {
        print(changes.dryRun(learner), out());
      }
    }
    return fields;
  }

  private static void print(DryRun preview, PrintWriter out) {
    preview
        .changes()
        .forEach(
            (key, change) ->
                out.println(Text.printable("  " + key + ": " + String.join(" -> ", change))));
    Map<String, Double> now = preview.planNow();
    Map<String, Double> after = preview.planAfter();
    Table table = new Table("item", "now", "after, about");
    Set<String> items = new LinkedHashSet<>(after.keySet());
    items.addAll(now.keySet());
    for (String item : items) {
      table.row(item, now.getOrDefault(item, Double.NaN), after.getOrDefault(item, Double.NaN));
    }
    out.println();
    table.print(out);
    preview.warnings().forEach(warning -> out.println("Warning: " + warning + "."));
  }
}
