package dev.pobga.logs.internal.records;

import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.table.Column;
import dev.pobga.logs.internal.table.LogBytes;
import dev.pobga.logs.internal.table.Table;
import dev.pobga.schemas.internal.fields.RecordFields;
import dev.pobga.spec.internal.LogOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A CSV file, taken as records so that a source's {@code where} and {@code log} apply to it. */
public final class TableLog implements RecordLog {
  private final Table table;
  private final List<String> found = new ArrayList<>();

  /**
   * Opens the file; the options say how it is written, and the headings help to find its header.
   */
  public TableLog(LogBytes file, LogOptions options, @Nullable List<String> headings) {
    table = Table.open(file, options, headings, found);
  }

  @Override
  public String name() {
    return table.file();
  }

  @Override
  public String separator() {
    return table.separator();
  }

  @Override
  public List<String> paths(int records) {
    return table.columns().stream().map(Column::name).filter(table::hasOne).toList();
  }

  @Override
  public Set<String> present(List<String> paths) {
    return paths.stream().filter(table::has).collect(Collectors.toSet());
  }

  @Override
  public void forEach(Query query, Action action, Consumer<String> warnings) {
    List<Column> columns =
        query.paths().stream().map(path -> table.column(path, "the source")).toList();
    table.forEach(
        row -> {
          @Nullable String[] cells = new String[columns.size()];
          Arrays.setAll(cells, i -> row.get(columns.get(i)));
          action.accept(row.line(), new RecordFields.Change(cells, null));
        });
    found.forEach(warning -> warnings.accept(Text.printable(name()) + ": " + warning));
  }
}
