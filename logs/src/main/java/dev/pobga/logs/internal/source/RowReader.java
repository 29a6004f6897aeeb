package dev.pobga.logs.internal.source;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Limits;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.parse.DateFormat;
import dev.pobga.logs.internal.parse.DateFormats;
import dev.pobga.logs.internal.parse.Numbers;
import dev.pobga.logs.internal.parse.WrittenTime;
import dev.pobga.schemas.internal.fields.RecordFields;
import dev.pobga.schemas.internal.registry.Registry;
import dev.pobga.spec.internal.LogOptions;
import dev.pobga.spec.internal.Source;
import dev.pobga.spec.internal.Where;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Reads one source's records as rows. A file's spelling is decided by all its rows, and a stream's
 * cannot be, so whatever could be read in two ways is refused.
 */
final class RowReader {
  private static final int ABSENT = -1;

  private final Source source;
  private final LogOptions log;
  private final @Nullable Calendar calendar;
  private final List<String> paths = new ArrayList<>();
  private final Where where;
  private final RecordFields fields;
  private final @Nullable DateFormat dateFormat;
  private final boolean replaces;
  private final @Nullable Set<String> listedItems;

  // These are positions among the paths.
  private final int time;
  private final int learner;
  private final int item;
  private final int reported;
  private final int[] outlook;
  private final List<ItemFields> figures = new ArrayList<>();

  /** Where an item's numbers are. The item is null where each row names its own. */
  private record ItemFields(@Nullable String item, int value, int spent, int planned) {}

  RowReader(SourceSpec spec, Source source, @Nullable Registry registry) {
    this.source = source;
    log = source.log();
    calendar = spec.calendar();
    replaces = spec.example().replacesReports();
    listedItems = spec.items() == null ? null : Set.copyOf(spec.items());
    where = new Where(source.where());
    paths.addAll(where.paths());
    time = position(log.time());
    learner = position(log.learner());
    item = position(log.item());
    reported = position(log.reported());
    outlook = log.outlook().stream().mapToInt(each -> position(each.column())).toArray();
    if (!source.outlooks()) {
      findFigures(spec.items());
    }
    String format = log.dateFormat();
    dateFormat = format == null ? null : DateFormats.of(spec.file().source(), format);
    fields = new RecordFields(paths, registry, source.topic());
  }

  private void findFigures(@Nullable List<String> items) {
    if (item != ABSENT) {
      figures.add(itemFields(null, log.value(), 0));
      return;
    }
    boolean totals = log.holds() == LogOptions.Holds.TOTALS;
    List<String> names = requireNonNull(items);
    List<String> columns = Objects.requireNonNullElse(log.items(), names);
    for (int i = 0; i < names.size(); i++) {
      figures.add(itemFields(names.get(i), totals ? null : columns.get(i), i));
    }
    if (totals) {
      figures.add(new ItemFields("", position(log.value()), ABSENT, ABSENT));
    }
  }

  private ItemFields itemFields(@Nullable String name, @Nullable String value, int index) {
    return new ItemFields(
        name,
        position(value),
        log.spent() == null ? ABSENT : position(log.spent().get(index)),
        log.planned() == null ? ABSENT : position(log.planned().get(index)));
  }

  private int position(@Nullable String path) {
    if (path == null) {
      return ABSENT;
    }
    if (!paths.contains(path)) {
      paths.add(path);
    }
    return paths.indexOf(path);
  }

  /**
   * The record's row, after one that takes back the row that it changes. It has none if {@code
   * where} leaves it out.
   *
   * @throws InvalidInputException if it can never be read
   * @throws RegistryUnavailable if it should be read again later
   */
  List<SourceRow> read(ConsumerRecord<byte[], byte[]> record) {
    RecordFields.Change change =
        source.outlooks() || replaces
            ? new RecordFields.Change(
                fields.read(record.key(), record.value(), record.headers(), record.timestamp()),
                null)
            : fields.change(record.key(), record.value(), record.headers(), record.timestamp());
    SourceRow row = rowOf(change.row(), record.timestamp());
    SourceRow before = rowOf(change.takenBack(), record.timestamp());
    if (before == null) {
      return row == null ? List.of() : List.of(row);
    }
    if (calendar == null) {
      throw new InvalidInputException(
          "the record changes an earlier one, which cannot be taken back without algorithm.every.");
    }
    return row == null ? List.of(before.takenBack()) : List.of(before.takenBack(), row);
  }

  private @Nullable SourceRow rowOf(@Nullable String @Nullable [] values, long timestamp) {
    if (values == null || !where.accepts(values, 0)) {
      return null;
    }
    long round =
        calendar == null ? 0 : calendar.index(time == ABSENT ? timestamp : time(values, time));
    // An outlook with no item or no learner is for all of them.
    String named =
        item == ABSENT || (source.outlooks() && isBlank(values[item])) ? null : name(values, item);
    if (named != null && listedItems != null && !listedItems.contains(named)) {
      throw error(
          item,
          Text.quote(named)
              + " is not one of the spec's items. List it, or leave it out with 'where'.");
    }
    boolean forAll = learner == ABSENT || (source.outlooks() && isBlank(values[learner]));
    return new SourceRow(
        round,
        forAll ? "" : name(values, learner),
        figuresOf(values, named),
        reported == ABSENT ? timestamp : time(values, reported),
        outlookOf(values, named));
  }

  private List<SourceRow.Figures> figuresOf(@Nullable String[] values, @Nullable String named) {
    List<SourceRow.Figures> read = new ArrayList<>(figures.size());
    boolean hasNumber = false;
    for (ItemFields each : figures) {
      // Without log.value, a row of an item counts one.
      double value =
          each.item() == null && each.value() == ABSENT ? 1 : number(values, each.value());
      double spent = amount(values, each.spent());
      hasNumber |= !Double.isNaN(value) || !Double.isNaN(spent);
      read.add(
          new SourceRow.Figures(
              each.item() == null ? requireNonNull(named) : each.item(),
              value,
              spent,
              amount(values, each.planned())));
    }
    if (!hasNumber && named == null && !figures.isEmpty()) {
      throw new InvalidInputException("the record has none of the items' fields. Check log.items.");
    }
    return read;
  }

  private List<SourceRow.OutlookValue> outlookOf(
      @Nullable String[] values, @Nullable String named) {
    List<SourceRow.OutlookValue> read = new ArrayList<>();
    for (int k = 0; k < outlook.length; k++) {
      LogOptions.OutlookColumn column = log.outlook().get(k);
      double value =
          column.field() == LogOptions.Field.FEATURE
              ? feature(values, outlook[k])
              : amount(values, outlook[k]);
      if (!Double.isNaN(value)) {
        String own = column.item() != null ? column.item() : named;
        read.add(
            new SourceRow.OutlookValue(
                column.field(),
                column.name(),
                column.field() == LogOptions.Field.TOTAL ? null : own,
                value));
      }
    }
    return read;
  }

  private static boolean isBlank(@Nullable String text) {
    return text == null || text.isBlank();
  }

  private String required(@Nullable String[] values, int at) {
    String text = values[at];
    if (text == null || text.isBlank()) {
      throw error(
          at,
          "it is missing or blank. Check the spec's log, or leave such records out with 'where'.");
    }
    return text.strip();
  }

  private String name(@Nullable String[] values, int at) {
    String name = Cells.composed(required(values, at));
    for (int i = 0; i < name.length(); i++) {
      if (Character.isISOControl(name.charAt(i)) && name.charAt(i) != '\t') {
        throw error(at, "the name holds a control character. Remove it.");
      }
    }
    if (Text.length(name) > Limits.MAX_NAME_CHARS) {
      throw error(
          at, "the name has more than " + Limits.MAX_NAME_CHARS + " characters. Shorten it.");
    }
    return name;
  }

  private long time(@Nullable String[] values, int at) {
    String text = required(values, at);
    DateFormat format = dateFormat != null ? dateFormat : DateFormats.unambiguous(text);
    WrittenTime written = format == null ? null : format.parse(text);
    if (written == null) {
      throw error(
          at,
          Text.quote(text)
              + " is not a time that can be read in only one way. Write it as ISO 8601, or set"
              + " log.date_format.");
    }
    ZoneOffset offset = written.offset();
    ZoneId zone =
        offset != null ? offset : Objects.requireNonNullElse(log.timezone(), ZoneOffset.UTC);
    return written.local().atZone(zone).toInstant().toEpochMilli();
  }

  private double feature(@Nullable String[] values, int at) {
    return switch (Objects.requireNonNullElse(values[at], "").strip().toLowerCase(Locale.ROOT)) {
      case "true", "yes" -> 1;
      case "false", "no" -> 0;
      default -> number(values, at);
    };
  }

  private double amount(@Nullable String[] values, int at) {
    double value = number(values, at);
    if (value < 0) {
      throw error(at, "it is " + Text.number(value) + ", and cannot be below 0.");
    }
    return value;
  }

  private double number(@Nullable String[] values, int at) {
    String text = at == ABSENT ? null : values[at];
    if (text == null || text.isBlank()) {
      return Double.NaN;
    }
    double value = Numbers.plain(text, '.');
    if (Double.isNaN(value)) {
      value = decorated(text.strip(), at);
    }
    if (!(Math.abs(value) <= Limits.MAX_AMOUNT)) {
      throw error(at, Text.quote(text) + " is not a number up to 1e30.");
    }
    return value;
  }

  private double decorated(String text, int at) {
    double withPoint = Numbers.parse(text, '.');
    double withComma = Numbers.parse(text, ',');
    if (log.decimal() != null) {
      return log.decimal().equals(",") ? withComma : withPoint;
    }
    if (Math.abs(withPoint - withComma) > 0) {
      throw error(at, Text.quote(text) + " can be read as two numbers. Set log.decimal.");
    }
    return Double.isNaN(withPoint) ? withComma : withPoint;
  }

  private InvalidInputException error(int at, String problem) {
    return new InvalidInputException("field " + Text.quote(paths.get(at)) + ": " + problem);
  }
}
