package dev.pobga.logs.internal.read;

import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.table.Places;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Stores the rows that stand once all restatements are made, and warns of doubtful ones. */
final class StandingRows implements Restatements.Listener {
  /** An export that is corrected now and then is no cause for a warning. */
  private static final double DOUBTFUL_SHARE = 0.2;

  private final Restatements all;
  private final EntryStore out;
  private long replaced;
  private long doubtful;
  private @Nullable String firstDoubtful;
  private @Nullable String firstRenamed;

  private StandingRows(Restatements all, EntryStore out) {
    this.all = all;
    this.out = out;
  }

  static void store(Restatements all, int learners, EntryStore out, Findings findings) {
    StandingRows rows = new StandingRows(all, out);
    for (int learner = 0; learner < learners; learner++) {
      all.play(learner, rows);
    }
    if (!all.ofEvents()) {
      rows.warn(findings);
    }
  }

  @Override
  public void round(List<Entry> rows) {
    rows.forEach(out::add);
  }

  /** One export does not restate the line above, and two of one morning agree on their spend. */
  @Override
  public void replaced(Entry earlier, Entry later) {
    replaced++;
    EntryLayout cells = all.cells();
    if (Double.compare(earlier.amounts[cells.reported()], later.amounts[cells.reported()]) != 0
        || cells.haveSameFigures(earlier, later)) {
      return;
    }
    boolean otherFile = Places.file(earlier.line) != Places.file(later.line);
    boolean otherSpend = cells.spend(earlier, all.layout()) != cells.spend(later, all.layout());
    if (later.line == earlier.line + 1 || (otherFile && otherSpend)) {
      doubtful++;
      firstDoubtful = firstDoubtful == null ? pair(earlier, later) : firstDoubtful;
    }
  }

  @Override
  public void renamed(Entry earlier, Entry later) {
    if (firstRenamed == null && !all.identity().headings().isEmpty()) {
      firstRenamed = pair(earlier, later);
    }
  }

  private String pair(Entry earlier, Entry later) {
    return all.places().label(earlier.line) + " and " + all.places().label(later.line);
  }

  private void warn(Findings findings) {
    if (doubtful > DOUBTFUL_SHARE * replaced) {
      findings.add(
          Log.Finding.DOUBTFUL_REPLACING,
          "Rows that were reported together replace each other, such as %s. If they are parts of one sum, add a column of text that tells them apart. Remove reports.mode only if no export repeats a row of another."
              .formatted(firstDoubtful));
    }
    if (firstRenamed != null) {
      findings.warnings.add(
          "Rows of one round and item from different exports, such as %s, differ in their time or text (%s), so they were summed. If the later restates the earlier, name the column that changed in log.reported if it is the time of the export, or else remove it, provided that the others still tell the rows apart."
              .formatted(firstRenamed, Text.list(all.identity().headings())));
    }
  }
}
