package dev.pobga.logs.internal.read;

import dev.pobga.logs.internal.table.Places;
import dev.pobga.spec.internal.LogOptions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A log's rows as sorted numbers, with what it takes to play them.
 *
 * @param places names its files and lines
 * @param store its rows, without those that later ones replace
 * @param items all its items, in the order that its rows number them
 * @param layout where a round's numbers lie
 * @param cells where a row's numbers lie
 * @param agents the agents' names by number; empty where the log names none
 * @param grouped whether one agent's entries of one key are summed into a round
 * @param outlook the columns of an outlook
 * @param period see {@link Log#period}
 * @param reported whether rounds say how they were reported
 * @param restatements every row that was reported, where outcomes mature
 * @param findings what the user should know about how it was read
 */
record SortedEntries(
    Places places,
    EntryStore store,
    List<String> items,
    RoundLayout layout,
    EntryLayout cells,
    List<String> agents,
    boolean grouped,
    LoggedOutlookColumns outlook,
    LogOptions.@Nullable Period period,
    boolean reported,
    @Nullable Restatements restatements,
    Findings findings) {

  /** What messages call the log. */
  String file() {
    return places.log();
  }

  List<String> warnings() {
    return List.copyOf(findings.warnings);
  }

  /** Frees the rows. */
  void close() {
    store.close();
    if (restatements != null) {
      restatements.store().close();
    }
  }
}
