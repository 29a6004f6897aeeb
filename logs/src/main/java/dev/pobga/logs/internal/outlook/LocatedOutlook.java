package dev.pobga.logs.internal.outlook;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.core.internal.learner.Learner;
import dev.pobga.core.internal.outlook.Outlook;

/** An outlook, and the lines of the file that it came from. */
public record LocatedOutlook(Outlook outlook, String file, long firstLine, long lastLine) {
  /** Gives the outlook to a learner. If the learner refuses it, the error names the lines. */
  public void sendTo(Learner learner, long now) {
    try {
      learner.accept(new Input.NewOutlook(outlook), now);
    } catch (InvalidInputException e) {
      throw located(e);
    }
  }

  /** The same outlook for only the period that holds this time. */
  public LocatedOutlook onlyAt(String time) {
    return new LocatedOutlook(
        new Outlook(
            time, null, null, outlook.total(), outlook.min(), outlook.max(), outlook.features()),
        file,
        firstLine,
        lastLine);
  }

  /** The same error, with the file and lines before it. */
  public InvalidInputException located(InvalidInputException e) {
    String lines =
        firstLine == lastLine ? "line " + firstLine : "lines " + firstLine + " to " + lastLine;
    return new InvalidInputException(
        Text.printable(file) + ", " + lines + ": " + e.getMessage(), e);
  }
}
