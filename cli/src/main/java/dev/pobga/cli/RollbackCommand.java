package dev.pobga.cli;

import dev.pobga.schemas.internal.wire.Control;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "rollback",
    description = "Undo the events that a learner has had since a date or time.")
final class RollbackCommand extends ControlCommand {
  @Parameters(index = "0", paramLabel = "LEARNER", description = WHICH)
  private String learner = "";

  @Option(
      names = "--to",
      required = true,
      paramLabel = "TIME",
      description =
          "A date, as in 2026-03-05, to undo that day's data and all since; or a time, as in"
              + " 2026-03-05T09:30Z, to undo what came after it.")
  private String to = "";

  @Override
  public void run() {
    change(learner, Control.rollback(to));
  }
}
