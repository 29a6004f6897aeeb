package dev.pobga.cli;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.producers.internal.kafka.Deployment;
import dev.pobga.replay.internal.Figures;
import dev.pobga.replay.internal.apply.LearnerSpec;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.Template;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** What every command shares: results go to standard output, and all else to standard error. */
abstract class Subcommand implements Runnable {
  @CommandLine.Spec private CommandLine.Model.@Nullable CommandSpec command;

  private final Set<String> warned = new HashSet<>();

  final PrintWriter out() {
    return requireNonNull(command).commandLine().getOut();
  }

  /** The command's options as they were typed. */
  final CommandLine.ParseResult parsed() {
    return requireNonNull(command).commandLine().getParseResult();
  }

  public final void say(String progress) {
    requireNonNull(command).commandLine().getErr().println(progress);
  }

  public final void warn(String warning) {
    if (warned.add(warning)) {
      say("warning: " + warning);
    }
  }

  /** Reads and checks all the files, so that none is applied if any is wrong. */
  final Collection<LearnerSpec> readSpecs(
      List<Path> files, List<String> logs, boolean pretrains, List<Path> outlooks, boolean shadow) {
    Map<String, LearnerSpec> all = new LinkedHashMap<>();
    for (Path file : files) {
      SpecFile spec = SpecFile.read(file).refusingSources();
      if (logs.isEmpty() && Template.isOne(spec)) {
        throw new InvalidInputException(
            "%s: log.learner makes this a template, whose learners come from a log. Create them with 'pobga apply %s --log LOG', or with --history LOG to learn from it too."
                .formatted(file, file));
      }
      List<LearnerSpec> learners =
          LearnerSpec.of(shadow ? spec.inShadow() : spec, logs, pretrains, outlooks, this::warn);
      if (pretrains) {
        sayPretrained(spec, learners);
      }
      for (LearnerSpec each : learners) {
        each.spec().toJson(); // Refuses one that is too large.
        if (all.put(each.spec().learner(), each) != null) {
          throw new InvalidInputException(
              "%s: an earlier file is also for learner %s. Give one spec for each."
                  .formatted(file, Text.quote(each.spec().learner())));
        }
      }
    }
    return all.values();
  }

  private void sayPretrained(SpecFile spec, List<LearnerSpec> learners) {
    String many = Template.isOne(spec) ? " " + Figures.count(learners.size()) + " learners" : "";
    long rounds =
        learners.stream().mapToLong(each -> requireNonNull(each.pretraining()).rounds()).sum();
    say(
        spec.learner()
            + ":"
            + many
            + " learnt from "
            + Figures.count(rounds)
            + " rounds of history.");
  }

  /** Waits for the service to read what was sent, and returns whether it has. */
  public final boolean awaitService(Deployment deployment, String topic) {
    boolean handled = deployment.awaitHandled(topic, StopSignal::check);
    if (!handled) {
      say(
          "Kafka has it, but the service has not handled it yet. It will once 'pobga serve' is"
              + " running.");
    }
    return handled;
  }

  static InvalidInputException noSuchLearner(String name, Collection<String> known) {
    return new InvalidInputException(
        "there is no learner %s. %s"
            .formatted(
                Text.quote(name),
                known.isEmpty()
                    ? "Create one with 'pobga apply SPEC'."
                    : Text.suggest(name, known)));
  }
}
