package dev.pobga.logs.internal.outlook;

import dev.pobga.core.internal.outlook.Outlook;
import org.jspecify.annotations.Nullable;

/** One line of a file of outlooks. */
interface OutlookRow {
  /** Where it starts in the file, from 1. */
  long line();

  /** The learner that it names, or null if it is for all. */
  @Nullable String learner();

  Outlook outlook();

  /** The item that a table's row is for. */
  default @Nullable String item() {
    return null;
  }
}
