package dev.pobga.schemas.internal.fields;

import dev.pobga.core.InvalidInputException;
import java.util.List;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Takes the rows out of what was found in a record, which may be one of Debezium's changes. */
final class RowPaths {
  private static final String AFTER = "after.";
  private static final String PAYLOAD = "payload.";
  private static final Set<String> OPERATIONS = Set.of("c", "r", "u", "d", "t", "m");

  /** What Debezium puts in a column that may not be null, when it does not know the old value. */
  private static final Pattern UNKNOWN =
      Pattern.compile("|0|false|1970-01-01(T00:00:00(\\.0+)?Z?)?");

  /** A path's branch in a plain record, and in a change's two rows. */
  private record Branches(int plain, int after, int before) {}

  private final List<String> paths;
  private final List<Branches> bare;
  private final List<Branches> inPayload;
  private final int used;
  private final int op;
  private final int after;
  private final int before;
  private final int connector;
  private final int flatOp;
  private final int flatDeleted;

  /** Adds to the tree every place where the paths may be. */
  RowPaths(List<String> paths, int used, PathTree tree) {
    this.used = used;
    this.paths = paths;
    bare = paths.stream().map(path -> add(path, tree)).toList();
    inPayload = paths.stream().map(path -> add(without(PAYLOAD, path), tree)).toList();
    op = tree.add("op");
    after = tree.add("after");
    before = tree.add("before");
    connector = tree.add("source.connector");
    flatOp = tree.add("__op");
    flatDeleted = tree.add("__deleted");
  }

  private static Branches add(String path, PathTree tree) {
    String column = without(AFTER, path);
    return new Branches(tree.add(path), tree.add(AFTER + column), tree.add("before." + column));
  }

  private static String without(String prefix, String path) {
    return path.startsWith(prefix) ? path.substring(prefix.length()) : path;
  }

  /** The operation, if the record is in Debezium's envelope. */
  private @Nullable String operation(Found found) {
    return found.get(op) instanceof String code
            && OPERATIONS.contains(code)
            && (found.get(after) == Found.Kind.OBJECT
                || found.get(before) == Found.Kind.OBJECT
                || found.get(connector) != null
                || (found.get(after) == Found.Kind.NULL && found.get(before) == Found.Kind.NULL))
        ? code
        : null;
  }

  /** The prefix of the row's own fields in this record. */
  String prefix(Found found) {
    return operation(found) == null ? "" : AFTER;
  }

  /** The row as it is now, or null if there is none. */
  @Nullable String @Nullable [] row(Found found) {
    Object whole = found.get(0);
    if (whole != Found.Kind.OBJECT && whole != Found.Kind.NULL) {
      throw new InvalidInputException("the record is not an object with fields.");
    }
    if (operation(found) == null) {
      return whole == Found.Kind.NULL || isFlatDelete(found)
          ? null
          : select(found, Branches::plain);
    }
    if (found.get(after) instanceof String) {
      throw new InvalidInputException(
          "the change's 'after' is text, as for MongoDB. Unwrap it with Debezium's"
              + " ExtractNewDocumentState.");
    }
    return found.get(after) == Found.Kind.OBJECT ? select(found, Branches::after) : null;
  }

  private boolean isFlatDelete(Found found) {
    return "true".equals(found.get(flatDeleted)) || "d".equals(found.get(flatOp));
  }

  /** The row that the record changes or deletes, or null if it does neither. */
  @Nullable String @Nullable [] takenBack(Found found) {
    String code = operation(found);
    boolean flat = code == null;
    if (flat
        ? !isFlatDelete(found) && !"u".equals(found.get(flatOp))
        : !"u".equals(code) && !"d".equals(code)) {
      return null;
    }
    ToIntFunction<Branches> side = flat ? Branches::plain : Branches::before;
    boolean known =
        (!flat || isFlatDelete(found))
            && branches(found).stream()
                .limit(used)
                .anyMatch(
                    each ->
                        found.get(side.applyAsInt(each)) instanceof String text
                            && !UNKNOWN.matcher(text).matches());
    if (!known) {
      throw new InvalidInputException(
          "the record changes or deletes a row without saying what it held, so the row stays"
              + " counted as it first was. Have Debezium send 'before' in full: on PostgreSQL, set"
              + " the table's REPLICA IDENTITY to FULL.");
    }
    return select(found, side);
  }

  private List<Branches> branches(Found found) {
    return found.wasPayload ? inPayload : bare;
  }

  /** A path that the row lacks may name a field of the envelope, such as {@code source.ts_ms}. */
  private @Nullable String[] select(Found found, ToIntFunction<Branches> side) {
    @Nullable String[] row = new String[paths.size()];
    for (int i = 0; i < row.length; i++) {
      Branches each = branches(found).get(i);
      int own = side.applyAsInt(each);
      boolean outside = found.get(own) == null && found.get(each.after()) == null;
      int branch = outside ? each.plain() : own;
      row[i] =
          i < used || found.get(branch) instanceof String ? found.text(branch, paths.get(i)) : null;
    }
    return row;
  }
}
