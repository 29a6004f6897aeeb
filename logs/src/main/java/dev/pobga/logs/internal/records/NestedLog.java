package dev.pobga.logs.internal.records;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Limits;
import dev.pobga.logs.internal.parse.LogErrors;
import dev.pobga.schemas.internal.fields.RecordFields;
import dev.pobga.schemas.internal.registry.Registry;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Records in JSON or Avro, whose fields go by dotted paths. */
public abstract class NestedLog implements RecordLog {
  /** So many of the first records show which fields a log has. */
  public static final int SAMPLE = 200;

  private static final int MAX_PATHS = 2 * Limits.MAX_ITEMS;
  private static final int MAX_SAMPLED_VALUES = 500_000;

  /** One record, still unread. */
  public interface Unread {
    /** Its line in a file, or else its number from 1. */
    long line();

    /** Its place, for messages. */
    String place();

    List<String> paths(RecordFields fields);

    RecordFields.Change change(RecordFields fields, boolean summed);
  }

  /** Hands over each record, until the action returns false. */
  protected abstract void scan(Predicate<Unread> action);

  protected abstract @Nullable Registry registry();

  private RecordFields fields(List<String> paths, int used) {
    return new RecordFields(paths, used, registry(), topic());
  }

  @Override
  public final List<String> paths(int records) {
    RecordFields fields = fields(List.of(), 0);
    Set<String> paths = new LinkedHashSet<>();
    long[] values = {0};
    sample(
        records,
        record -> {
          List<String> own = record.paths(fields);
          paths.addAll(own);
          values[0] += own.size();
          return paths.size() < MAX_PATHS && values[0] < MAX_SAMPLED_VALUES;
        });
    return List.copyOf(paths);
  }

  @Override
  public final Set<String> present(List<String> paths) {
    RecordFields fields = fields(paths, 0);
    Set<String> present = new HashSet<>();
    sample(
        SAMPLE,
        record -> {
          @Nullable String[] row = record.change(fields, false).row();
          for (int i = 0; row != null && i < row.length; i++) {
            if (row[i] != null) {
              present.add(paths.get(i));
            }
          }
          return !present.containsAll(paths);
        });
    return present;
  }

  /** Mistakes are passed over here, since the whole reading reports them. */
  private void sample(int records, Predicate<Unread> action) {
    int[] left = {records};
    try {
      scan(
          record -> {
            try {
              return left[0]-- > 0 && action.test(record);
            } catch (InvalidInputException e) {
              return true;
            }
          });
    } catch (InvalidInputException e) {
      // The records before the damage have been sampled.
    }
  }

  @Override
  public final void forEach(Query query, Action action, Consumer<String> warnings) {
    RecordFields fields = fields(query.paths(), query.used());
    long[] readAndSkipped = {0, 0};
    StringBuilder first = new StringBuilder();
    scan(
        record -> {
          try {
            action.accept(record.line(), record.change(fields, query.summed()));
            readAndSkipped[0]++;
          } catch (InvalidInputException e) {
            if (topic() == null) {
              throw LogErrors.in(name() + ", " + record.place(), String.valueOf(e.getMessage()));
            }
            if (readAndSkipped[1]++ == 0) {
              first.append(record.place()).append(": ").append(e.getMessage());
            }
          }
          return true;
        });
    if (readAndSkipped[1] > 0 && readAndSkipped[0] == 0) {
      throw LogErrors.in(name(), "no record can be used. The first, at " + first);
    }
    if (readAndSkipped[1] > 0) {
      warnings.accept(
          String.format(
              Locale.ROOT,
              "%s: skipped the records that cannot be used, %,d in all. The first, at %s",
              name(),
              readAndSkipped[1],
              first));
    }
  }
}
