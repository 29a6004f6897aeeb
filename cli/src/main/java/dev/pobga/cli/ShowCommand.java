package dev.pobga.cli;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.gain.Gain;
import dev.pobga.core.internal.network.Network;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.producers.internal.kafka.DecisionReader;
import dev.pobga.producers.internal.kafka.Deployment;
import dev.pobga.schemas.internal.kafka.Cluster;
import dev.pobga.schemas.internal.kafka.LatestDecisions;
import dev.pobga.schemas.internal.wire.CurrentPlans;
import dev.pobga.schemas.internal.wire.PublishedDecision;
import dev.pobga.schemas.internal.wire.Records;
import dev.pobga.schemas.internal.wire.Status;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.json.Json;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "show", description = "List the learners, or show one's decision.")
final class ShowCommand extends Subcommand {
  @Parameters(
      paramLabel = "LEARNER",
      arity = "0..1",
      description = "The learner to show, or a template for all of its learners.")
  private @Nullable String learner;

  @Option(
      names = "--follow",
      description = "Go on printing each new decision, one a line, until Ctrl-C.")
  private boolean follow;

  @Mixin private KafkaOptions kafka = new KafkaOptions();

  @Option(
      names = "--json",
      description = "Print JSON: a learner's decision with its status, or all of them.")
  private boolean json;

  @Option(
      names = "--csv",
      description = "Print the plans in force, a row for each item, for a spreadsheet.")
  private boolean csv;

  @Option(
      names = "--starts-with",
      paramLabel = "TEXT",
      description = "Only the learners whose names begin with this.")
  private String startsWith = "";

  @Override
  public void run() {
    if (csv && (json || follow)) {
      throw new InvalidInputException(
          "--csv prints the plans once, as a table. Leave out --json and --follow.");
    }
    if (learner != null && !startsWith.isEmpty()) {
      throw new InvalidInputException("give either a learner or --starts-with.");
    }
    Cluster cluster = kafka.orLocal();
    Deployment deployment = new Deployment(cluster);
    deployment.checkExists();
    Map<String, Status> statuses = deployment.statuses();
    Map<String, SpecFile> specs = deployment.specs();
    if (learner != null && !specs.containsKey(learner) && !statuses.containsKey(learner)) {
      takeForTemplate(learner + ".", specs.keySet());
    }
    if (csv) {
      printCsv(cluster, statuses);
      return;
    }
    // The status trails the decisions a little, so a new learner may have no status yet.
    Set<String> keys = new TreeSet<>(statuses.keySet());
    keys.addAll(specs.keySet());
    SpecFile named = learner == null ? null : specs.get(learner);
    Spec spec = named == null ? null : named.resolve();
    keys.addAll(spec == null ? List.of() : spec.localKeys());
    Set<String> wanted = keys.stream().filter(this::isWanted).collect(Collectors.toSet());
    try (DecisionReader reader = DecisionReader.fromLatest(cluster, wanted, this::isWanted)) {
      if (follow) {
        follow(reader, specs);
        return;
      }
      Map<String, PublishedDecision> decisions = reader.takeLatest();
      List<LearnerView> views =
          keys.stream()
              .filter(this::isWanted)
              .map(key -> new LearnerView(key, decisions.get(key), statuses.get(key), spec))
              .toList();
      if (learner != null && views.isEmpty()) {
        throw noSuchLearner(learner, keys);
      }
      if (spec != null && spec.network() != null) {
        NetworkView view = new NetworkView(spec, spec.network(), views);
        print(view::toJson, view::print);
      } else if (learner != null) {
        print(views.get(0)::toJson, views.get(0)::print);
      } else if (views.isEmpty() && !startsWith.isEmpty() && !json) {
        out().println("No learner's name begins with " + Text.quote(startsWith) + ".");
      } else {
        List<Gain> gains = LearnerView.gains(views);
        print(
            () ->
                Json.object(
                    "learners", views.stream().map(LearnerView::toJson).toList(), "gains", gains),
            out -> {
              gains.forEach(gain -> GainView.print(gain, out));
              LearnerView.printList(views, out);
            });
      }
    }
  }

  /** A name that no learner has stands for the learners of the template of that name, if any. */
  private void takeForTemplate(String prefix, Set<String> learners) {
    if (learners.stream().anyMatch(name -> name.startsWith(prefix))) {
      learner = null;
      startsWith = prefix;
    }
  }

  private void printCsv(Cluster cluster, Map<String, Status> statuses) {
    List<String> known =
        statuses.keySet().stream()
            .filter(key -> isWanted(key) && requireNonNull(statuses.get(key)).hasLearner())
            .toList();
    CurrentPlans plans = new CurrentPlans();
    try (LatestDecisions latest = new LatestDecisions(cluster, () -> {})) {
      latest.forEach(
          latest.ends(),
          known,
          this::isWanted,
          record -> {
            PublishedDecision decision = PublishedDecision.decode(record.value());
            plans.add(decision, statuses.get(decision.learner()));
          });
    }
    if (learner != null && plans.isEmpty() && !statuses.containsKey(learner)) {
      throw noSuchLearner(learner, statuses.keySet());
    }
    try {
      plans.writeTo(out());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private boolean isWanted(String key) {
    return learner == null
        ? key.startsWith(startsWith)
        : key.equals(learner) || Network.learnerOf(key).equals(learner);
  }

  private void print(Supplier<Object> asJson, Consumer<PrintWriter> asText) {
    if (json) {
      out().println(Records.json(asJson.get()));
    } else {
      asText.accept(out());
    }
  }

  private void follow(DecisionReader reader, Map<String, SpecFile> specs) {
    Map<String, @Nullable Calendar> calendars = new HashMap<>();
    StopSignal.listen();
    // checkError is true once the reader of a pipe has gone.
    while (!StopSignal.isRequested() && !out().checkError()) {
      PublishedDecision decision = reader.next(Duration.ofMillis(100));
      if (decision != null) {
        SpecFile spec = decision.period() == null || json ? null : specs.get(decision.learner());
        Calendar calendar =
            spec == null
                ? null
                : calendars.computeIfAbsent(
                    spec.learner(), name -> spec.resolve().algorithm().every());
        out().println(json ? Records.json(decision) : LearnerView.line(decision, calendar));
      }
    }
  }
}
