package dev.pobga.cli;

import dev.pobga.schemas.internal.wire.Control;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "resume", description = "End a pause, and publish the learner's own plan.")
final class ResumeCommand extends ControlCommand {
  @Parameters(index = "0", paramLabel = "LEARNER", description = WHICH)
  private String learner = "";

  @Override
  public void run() {
    change(learner, Control.of(Control.RESUME));
  }
}
