package dev.pobga.logs.internal.outlook;

import dev.pobga.core.internal.Amounts;
import dev.pobga.core.internal.Items;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.outlook.Outlook;
import dev.pobga.logs.internal.parse.Cells;
import dev.pobga.logs.internal.parse.LogErrors;
import dev.pobga.logs.internal.records.RecordFile;
import dev.pobga.logs.internal.records.RecordLog;
import dev.pobga.logs.internal.records.SourceChoice;
import dev.pobga.logs.internal.table.LogBytes;
import dev.pobga.logs.internal.table.LogFiles;
import dev.pobga.logs.internal.table.LogParts;
import dev.pobga.logs.internal.topic.RecordTopic;
import dev.pobga.spec.internal.Source;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.Template;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The outlooks in files or topics. Several threads may ask for learners' outlooks at once.
 *
 * <p>A row that names no learner is for every learner. Where a template's learners have different
 * items, each takes from such a row only what is about its own.
 */
public final class OutlookFile {
  /** This many rows of a table take about 500 MB. */
  static final int MAX_ROWS = 5_000_000;

  private final String name;
  private final SpecFile spec;
  private final boolean isTable;
  private final List<OutlookRow> forAll = new ArrayList<>();
  private final Map<String, List<OutlookRow>> byLearner = new HashMap<>();
  private int rows;

  /** The topic of the source that it was read as, if any. */
  private @Nullable String source;

  /** The outlooks that are given after these, and so win over them. */
  private final List<OutlookFile> later = new ArrayList<>();

  /** Reads outlooks for a spec. */
  public interface Opener {
    OutlookFile open(SpecFile spec, Consumer<String> warnings);
  }

  // What has been asked for, so that a misspelt name can be reported.
  private final Set<String> askedLearners = ConcurrentHashMap.newKeySet();
  private final Set<String> foundItems = ConcurrentHashMap.newKeySet();
  private final Set<String> lackedItems = ConcurrentHashMap.newKeySet();

  private final RespeltItems respelt = new RespeltItems();

  private OutlookFile(String name, SpecFile spec, boolean isTable) {
    this.name = name;
    this.spec = spec;
    this.isTable = isTable;
  }

  /**
   * Reads the whole file. The spec gives the calendar, and its own names for the columns. A file
   * with the fields of one of its sources of outlooks is read as that source is.
   */
  public static OutlookFile read(Path path, SpecFile spec, Consumer<String> warnings) {
    try (LogParts parts = LogFiles.openOutlooks(path, warnings)) {
      return joined(parts.files().stream().map(bytes -> read(bytes, spec, warnings)).toList());
    }
  }

  private static OutlookFile read(LogBytes bytes, SpecFile spec, Consumer<String> warnings) {
    List<Source> all = SourceChoice.all(spec, true);
    if (!all.isEmpty() && (RecordFile.isOne(bytes) || !OutlookLines.isJson(bytes))) {
      RecordLog log = SourceOutlooks.logOf(bytes, all);
      List<Source> sources = SourceChoice.of(log, all);
      if (!sources.isEmpty()) {
        return read(log, sources, spec, warnings);
      }
    }
    OutlookFile file = new OutlookFile(bytes.name(), spec, !OutlookLines.isJson(bytes));
    List<String> found = new ArrayList<>();
    if (file.isTable) {
      new OutlookTable(bytes, spec, found).forEach(file::add);
    } else {
      OutlookLines.forEach(bytes, file::add);
    }
    return file.reporting(found, warnings);
  }

  /**
   * Reads a topic that is one of the spec's sources, or else holds outlooks as pobga's own does.
   */
  public static OutlookFile read(RecordTopic topic, SpecFile spec, Consumer<String> warnings) {
    List<Source> sources = SourceChoice.of(topic, SourceChoice.all(spec, true));
    if (!sources.isEmpty()) {
      return read(topic, sources, spec, warnings);
    }
    OutlookFile file = new OutlookFile(topic.name(), spec, false);
    List<String> found = new ArrayList<>();
    OutlookLines.forEach(topic, file::add, found);
    return file.reporting(found, warnings);
  }

  private static OutlookFile read(
      RecordLog log, List<Source> sources, SpecFile spec, Consumer<String> warnings) {
    List<OutlookFile> files = new ArrayList<>();
    for (Source each : sources) {
      OutlookFile file = new OutlookFile(log.name(), spec, true);
      List<String> found = new ArrayList<>();
      file.source = each.topic();
      SourceOutlooks.forEach(log, each, spec, found, file::add, warnings);
      files.add(file.reporting(found, warnings));
    }
    return joined(files);
  }

  private OutlookFile reporting(List<String> found, Consumer<String> warnings) {
    if (rows == 0) {
      found.add("It holds no outlooks.");
    }
    found.stream().distinct().forEach(warning -> warn(warning, warnings));
    return this;
  }

  /** Reads all the files that a command was given, as {@link #all one}. */
  public static OutlookFile readAll(List<Path> paths, SpecFile spec, Consumer<String> warnings) {
    return all(paths.stream().map(each -> read(each, spec, warnings)).toList(), warnings);
  }

  /** All that a command was given, as one. For the same round and field, the last wins. */
  public static OutlookFile all(List<OutlookFile> files, Consumer<String> warnings) {
    warnOfUnread(
        files.get(0).spec,
        files.stream()
            .map(each -> each.source)
            .filter(Objects::nonNull)
            .collect(Collectors.toSet()),
        warnings);
    return joined(files);
  }

  private static OutlookFile joined(List<OutlookFile> files) {
    files.get(0).later.addAll(files.subList(1, files.size()));
    return files.get(0);
  }

  /** Says which of the spec's sources of outlooks are not among these topics. */
  public static void warnOfUnread(SpecFile spec, Set<String> read, Consumer<String> warnings) {
    List<String> unread =
        SourceChoice.all(spec, true).stream()
            .map(Source::topic)
            .distinct()
            .filter(topic -> !read.contains(topic))
            .toList();
    if (!unread.isEmpty()) {
      warnings.accept(
          "These sources of outlooks are not read: %s. Give each with --outlook."
              .formatted(Text.list(unread)));
    }
  }

  private void add(OutlookRow row) {
    if (++rows > MAX_ROWS) {
      throw LogErrors.at(
          name,
          row.line(),
          "there are more than %,d outlooks. Put the past ones in the log's own columns."
              .formatted(MAX_ROWS));
    }
    if (row.item() != null) {
      respelt.noteNamed(row.item());
    }
    String learner = row.learner();
    (learner == null ? forAll : byLearner.computeIfAbsent(learner, none -> new ArrayList<>()))
        .add(row);
  }

  /**
   * A learner's outlooks in the file's order, with their lines. A table's rows for the same rounds
   * make one outlook.
   *
   * @param value the learner's value of {@code log.learner}, or null for a lone learner
   * @throws dev.pobga.core.InvalidInputException if a row for this learner alone names another item
   */
  public List<LocatedOutlook> forLearner(@Nullable String value, Items items) {
    List<OutlookRow> own = new ArrayList<>(forAll);
    for (String learner :
        value == null
            ? List.of(spec.learner())
            : List.of(value, new Template(spec).nameOf(value))) {
      askedLearners.add(learner);
      own.addAll(byLearner.getOrDefault(learner, List.of()));
    }
    own.sort(Comparator.comparingLong(OutlookRow::line));
    List<LocatedOutlook> lines = new ArrayList<>();
    OutlookMerger merger = new OutlookMerger(name);
    for (OutlookRow row : own) {
      boolean mayLack = source != null || (value != null && row.learner() == null);
      Outlook outlook = about(items, row, mayLack);
      if (!isTable) {
        lines.add(new LocatedOutlook(outlook, name, row.line(), row.line()));
      } else if (outlook.total() != null
          || outlook.min() != null
          || outlook.max() != null
          || !outlook.features().isEmpty()) {
        merger.add(outlook, row.line());
      }
    }
    lines.addAll(merger.merged());
    later.forEach(each -> lines.addAll(each.forLearner(value, items)));
    return lines;
  }

  private Outlook about(Items items, OutlookRow row, boolean mayLack) {
    Outlook given = row.outlook();
    Map<String, Amounts> features = new LinkedHashMap<>();
    given
        .features()
        .forEach(
            (feature, amounts) -> {
              Amounts kept = about(items, amounts, row, mayLack);
              if (kept != null) {
                features.put(feature, kept);
              }
            });
    return new Outlook(
        given.time(),
        given.until(),
        given.round(),
        given.total(),
        about(items, given.min(), row, mayLack),
        about(items, given.max(), row, mayLack),
        features);
  }

  private @Nullable Amounts about(
      Items items, @Nullable Amounts given, OutlookRow row, boolean mayLack) {
    String[] names = given == null ? null : given.names();
    if (given == null || names == null) {
      return given;
    }
    Map<String, Double> kept = new LinkedHashMap<>();
    for (int k = 0; k < names.length; k++) {
      String item =
          items.indexOf(names[k]) >= 0 ? names[k] : spelling(Cells.composed(names[k]), items);
      if (items.indexOf(item) >= 0) {
        kept.put(item, given.values()[k]);
        foundItems.add(item);
      } else if (mayLack) {
        lackedItems.add(item);
      } else {
        throw LogErrors.at(
            name,
            row.line(),
            Text.quote(item) + " is not an item. " + Text.suggest(item, items.names()));
      }
    }
    return kept.isEmpty() ? null : Amounts.byName(kept);
  }

  /** Only a table's names may be respelt, as people type those. A source's come from a program. */
  private String spelling(String name, Items items) {
    return source == null && isTable ? respelt.itemFor(name, items) : name;
  }

  /** Reports the learners and items that matched none. Call it once every learner has asked. */
  public void warnOfUnused(Consumer<String> warnings) {
    Set<String> learners = new TreeSet<>(byLearner.keySet());
    learners.removeAll(askedLearners);
    if (!learners.isEmpty()) {
      warn(
          "Skipped the rows of learners that are not here: " + Text.list(learners) + ".", warnings);
    }
    Set<String> items = new TreeSet<>(lackedItems);
    items.removeAll(foundItems);
    if (!items.isEmpty()) {
      warn("Skipped the rows of items that no learner has: " + Text.list(items) + ".", warnings);
    }
    Set<String> names = respelt.names();
    if (!names.isEmpty()) {
      warn(
          "These names were read as the items that they resemble: " + Text.list(names) + ".",
          warnings);
    }
    later.forEach(each -> each.warnOfUnused(warnings));
  }

  private void warn(String warning, Consumer<String> warnings) {
    warnings.accept(Text.printable(name) + ": " + warning);
  }
}
