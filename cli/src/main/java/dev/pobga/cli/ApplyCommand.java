package dev.pobga.cli;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.playback.Playback;
import dev.pobga.logs.internal.playback.TemplatePlayback;
import dev.pobga.producers.internal.kafka.DecisionReader;
import dev.pobga.producers.internal.kafka.Deployment;
import dev.pobga.producers.internal.kafka.Sender;
import dev.pobga.replay.internal.Pretraining;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.Template;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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
      description = "A log that each new learner learns from before it publishes anything.")
  private @Nullable String history;

  @Option(
      names = "--log",
      paramLabel = "LOG",
      description =
          "A log that gives a template's learners, and any items that a spec leaves out. Nothing is"
              + " learnt from it.")
  private @Nullable String log;

  @Option(names = "--dry-run", description = "Show what would change, and send nothing.")
  private boolean dryRun;

  @Mixin private KafkaOptions kafka = new KafkaOptions();

  @Option(names = "--json", description = "Print the result as JSON.")
  private boolean json;

  private int previews;

  /**
   * A learner to apply.
   *
   * @param value its value in the log, if it comes from a template
   * @param study its items, and what its history taught
   */
  private record Wanted(SpecFile spec, @Nullable String value, @Nullable Pretraining study) {
    Map<String, byte[]> lessons() {
      return study == null ? Map.of() : study.lessons();
    }
  }

  @Override
  public void run() {
    Collection<Wanted> learners = read();
    Cluster cluster = kafka.orLocal();
    Deployment deployment = new Deployment(cluster);
    Map<String, SpecFile> running = deployment.exists() ? deployment.specs() : new HashMap<>();
    running
        .keySet()
        .retainAll(
            learners.stream().map(each -> each.spec().learner()).collect(Collectors.toSet()));
    if (history != null && !running.isEmpty()) {
      throw new InvalidInputException(
          "learner %s exists, and a history is only for a new one. Delete it first, or leave out --history."
              .formatted(Text.quote(running.keySet().iterator().next())));
    }
    Map<String, Fields> decisions = dryRun ? decisionsOf(cluster, running) : Map.of();
    if (!dryRun) {
      try (Sender sender = new Sender(cluster)) {
        learners.forEach(each -> sender.check(each.spec()));
        learners.forEach(each -> sender.queue(each.spec(), each.lessons()));
        sender.flush();
      }
    }
    List<Object> results = new ArrayList<>();
    for (Wanted each : learners) {
      String name = each.spec().learner();
      results.add(report(each, running.get(name), decisions.get(name)));
    }
    if (json) {
      out().println(Json.write(Json.object("dry_run", dryRun, "learners", results)));
    }
    if (!dryRun) {
      awaitService(deployment, cluster.topics().specs());
    }
  }

  /** Reads and checks all the files, so that none is applied if any is wrong. */
  private Collection<Wanted> read() {
    if (history != null && log != null) {
      throw new InvalidInputException("--history already gives the learners. Leave out --log.");
    }
    Map<String, Wanted> learners = new LinkedHashMap<>();
    for (Path file : files) {
      SpecFile spec = SpecFile.read(file);
      for (Wanted each : Template.isOne(spec) ? many(file, spec) : List.of(one(spec))) {
        each.spec().toJson(); // Refuses one that is too large.
        if (learners.put(each.spec().learner(), each) != null) {
          throw givenTwice(file, each.spec().learner());
        }
      }
    }
    return learners.values();
  }

  private Wanted one(SpecFile given) {
    SpecFile spec = given;
    Pretraining study = history == null ? null : Pretraining.of(spec, history, this::warn);
    if (study != null) {
      say(
          String.format(
              Locale.ROOT,
              "%s: learnt from %,d rounds of history.",
              spec.learner(),
              study.rounds()));
      spec = spec.withItems(study.items());
    } else if (log != null) {
      try (Playback playback = Playback.open(spec, log, this::warn)) {
        spec = playback.file();
      }
    }
    spec.resolve(this::warn);
    return new Wanted(spec, null, study);
  }

  private List<Wanted> many(Path file, SpecFile spec) {
    String logName = history != null ? history : log;
    if (logName == null) {
      throw needsLog(file);
    }
    Template template = new Template(spec);
    List<Wanted> learners = new ArrayList<>();
    try (TemplatePlayback fleet =
        TemplatePlayback.open(history == null ? spec : spec.byPeriod(), logName, this::warn)) {
      spec.withItems(fleet.log().items()).resolve(this::warn);
      fleet.forEach(
          (learner, warnings, awaitTurn) -> {
            Playback playback = fleet.play(learner, warnings);
            String value = fleet.value(learner);
            return new Wanted(
                template.specOf(value).withItems(playback.log().items()),
                value,
                history == null ? null : Pretraining.of(playback));
          },
          learners::add,
          this::warn);
    }
    if (history != null) {
      say(
          String.format(
              Locale.ROOT,
              "%s: %,d learners learnt from %,d rounds of history.",
              template.name(),
              learners.size(),
              learners.stream().mapToLong(each -> requireNonNull(each.study()).rounds()).sum()));
    }
    return learners;
  }

  /** The decision in force of each learner, or of its first agent here. */
  private static Map<String, Fields> decisionsOf(Cluster cluster, Map<String, SpecFile> running) {
    Map<String, String> learnerByKey = new HashMap<>();
    running.forEach(
        (name, spec) ->
            spec.resolve().localKeys().stream()
                .limit(1)
                .forEach(key -> learnerByKey.put(key, name)));
    Map<String, Fields> decisions = new HashMap<>();
    if (!learnerByKey.isEmpty()) {
      try (DecisionReader reader = DecisionReader.fromLatest(cluster, learnerByKey.keySet())) {
        for (Fields next; (next = reader.next(Duration.ZERO)) != null; ) {
          decisions.put(requireNonNull(learnerByKey.get(next.text("learner"))), next);
        }
      }
    }
    return decisions;
  }

  /** Prints one learner's result, unless JSON is wanted, and returns it as JSON. */
  private Object report(Wanted wanted, @Nullable SpecFile before, @Nullable Fields decision) {
    SpecFile spec = wanted.spec();
    String result =
        before == null
            ? "created"
            : before.toJson().equals(spec.toJson()) ? "unchanged" : "changed";
    Map<String, @Nullable Object> fields = Json.object("learner", spec.learner(), "result", result);
    if (wanted.value() != null) {
      fields.put("value", wanted.value());
    }
    if (!json) {
      out().println(spec.learner() + (dryRun ? ": would be " : ": ") + result);
    }
    if (dryRun && !result.equals("unchanged")) {
      DryRun preview = new DryRun(before, spec, decision, wanted.lessons());
      if (json) {
        fields.putAll(preview.toJson());
      } else if (wanted.value() == null || previews++ < MOST_PREVIEWS) {
        preview.print(out());
      }
    }
    return fields;
  }
}
