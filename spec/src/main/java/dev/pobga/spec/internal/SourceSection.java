package dev.pobga.spec.internal;

import dev.pobga.core.internal.Text;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a spec's {@code source}, which is one source or a list of them. */
final class SourceSection {
  private static final int MAX_SOURCES = 20;
  private static final int MAX_WHERE_FIELDS = 50;
  private static final Pattern TOPIC = Pattern.compile("(?!\\.{1,2}$)[A-Za-z0-9._-]{1,249}");

  /** The keys of the spec's log that say what its rounds mean, and so hold for every source. */
  private static final List<String> SHARED_KEYS = List.of("censored", "negatives", "period");

  private SourceSection() {}

  private static List<Node> entries(Node root) {
    Node source = root.get("source");
    return source.isList() ? source.list() : source.isGiven() ? List.of(source) : List.of();
  }

  private static boolean isOutlooks(Node entry) {
    return entry.isMap() && entry.get("kind").choice("feedback", "outlooks").equals("outlooks");
  }

  static boolean hasOutlooks(Node root) {
    return entries(root).stream().anyMatch(SourceSection::isOutlooks);
  }

  /** The spec, where a lone feedback source's own {@code log} has become part of the spec's. */
  static Node withLoneLog(Node root) {
    List<Node> feedback = entries(root).stream().filter(each -> !isOutlooks(each)).toList();
    if (feedback.size() != 1 || !feedback.get(0).isMap() || !feedback.get(0).get("log").isGiven()) {
      return root;
    }
    return replacing(root, "log", merged(root.get("log"), feedback.get(0).get("log")));
  }

  static List<Source> read(Node root, Function<Node, LogOptions> logOf) {
    List<Node> entries = entries(root);
    Node section = root.get("source");
    if (section.isGiven() && (entries.isEmpty() || entries.size() > MAX_SOURCES)) {
      throw section.error("give 1 to " + MAX_SOURCES + " sources, as in 'source: {topic: sales}'.");
    }
    if (root.get("network").isGiven()) {
      section.refuse("a network's agents are sent their own events. Remove it, or 'network'.");
    }
    List<Source> sources = new ArrayList<>();
    for (Node entry : entries) {
      if (!entry.isMap()) {
        throw entry.error("a source has keys and values, as in 'source: {topic: sales}'.");
      }
      entry.allowing("topic", "kind", "start", "where", "log");
      Map<String, List<String>> where = new LinkedHashMap<>();
      addWhere(entry.get("where"), "", where);
      boolean outlooks = isOutlooks(entry);
      LogOptions log = logOf.apply(outlooks ? outlookSpec(root, entry) : feedbackSpec(root, entry));
      Source source =
          new Source(
              topic(entry.get("topic")),
              outlooks,
              start(entry.get("start"), log.timezone()),
              Collections.unmodifiableMap(where),
              log);
      if (sources.stream().anyMatch(other -> readAlike(source, other))) {
        throw entry.error("an earlier source reads the same records in the same way. Remove one.");
      }
      sources.add(source);
    }
    return List.copyOf(sources);
  }

  private static boolean readAlike(Source one, Source other) {
    return one.topic().equals(other.topic())
        && one.outlooks() == other.outlooks()
        && one.where().equals(other.where())
        && one.log().equals(other.log());
  }

  private static String topic(Node node) {
    String topic = node.required("topic: sales").text();
    if (!TOPIC.matcher(topic).matches()) {
      throw node.error(
          Text.quote(topic)
              + " is not a topic's name, which has up to 249 letters, digits, dots, hyphens and"
              + " underscores. Give each topic a source of its own.");
    }
    return topic;
  }

  private static Source.Start start(Node node, @Nullable ZoneId given) {
    if (!node.isGiven() || node.is("latest")) {
      return Source.Start.LATEST;
    }
    if (node.is("earliest")) {
      return Source.Start.EARLIEST;
    }
    String text = node.text().strip().replaceFirst(" ", "T");
    try {
      TemporalAccessor time =
          DateTimeFormatter.ISO_DATE_TIME.parseBest(
              text.contains("T") ? text : text + "T00:00", Instant::from, LocalDateTime::from);
      Instant instant =
          time instanceof LocalDateTime local
              ? local.atZone(given == null ? ZoneOffset.UTC : given).toInstant()
              : Instant.from(time);
      if (instant.isBefore(Instant.EPOCH) || instant.atZone(ZoneOffset.UTC).getYear() > 9999) {
        throw node.error("must be in the years 1970 to 9999. For all records, use earliest.");
      }
      return new Source.Start(false, instant);
    } catch (DateTimeException e) {
      throw node.error(
          "expected latest, earliest or a time, such as 2026-01-31 or 2026-01-31T09:00Z, but found "
              + Text.quote(node.text())
              + ".");
    }
  }

  /** Fields that are written inside each other mean the same as their dotted path. */
  private static void addWhere(Node node, String prefix, Map<String, List<String>> where) {
    node.map()
        .forEach(
            (field, value) -> {
              if (field.isBlank() || (value.isMap() && value.map().isEmpty())) {
                throw value.error("name a field and its value, as in {status: paid}.");
              }
              if (value.isMap()) {
                addWhere(value, prefix + field + ".", where);
                return;
              }
              List<Node> values = value.isList() ? value.list() : List.of(value);
              if (values.isEmpty()) {
                throw value.error("no record has one of no values. List some, or remove it.");
              }
              List<String> texts =
                  values.stream().map(each -> each.isGiven() ? each.text() : "").toList();
              if (where.put(prefix + field, texts) != null) {
                throw value.error("this field is given twice. Give it once, with a list.");
              }
              if (where.size() > MAX_WHERE_FIELDS) {
                throw node.error("may test at most " + MAX_WHERE_FIELDS + " fields.");
              }
            });
  }

  /** The spec with a feedback source's keys in place of those of its own log. */
  private static Node feedbackSpec(Node root, Node entry) {
    Node shared = root.get("log");
    Node own = entry.get("log");
    for (String key : SHARED_KEYS) {
      if (own.get(key).isGiven() && !own.get(key).text().equals(shared.get(key).textOrNull())) {
        throw own.get(key).error("this holds for every source. Move it to the spec's log.");
      }
    }
    Node log = merged(shared, own);
    if (log.get("learner").isGiven() != shared.get("learner").isGiven()) {
      throw own.get("learner")
          .error("the spec's log and every source of feedback name a learner, or none does.");
    }
    return replacing(root, "log", log);
  }

  /** A spec that has only what bears on the reading of an outlooks source. */
  private static Node outlookSpec(Node root, Node entry) {
    Node shared = root.get("log");
    Node log = entry.get("log");
    String[] keys = {
      "time",
      "learner",
      "item",
      "total",
      "min",
      "max",
      "features",
      "timezone",
      "date_format",
      "decimal"
    };
    Map<String, Node> kept = new LinkedHashMap<>();
    for (String key : log.isGiven() ? new String[] {"timezone"} : keys) {
      kept.put(key, shared.get(key));
    }
    kept.putAll(log.allowing(keys).map());
    Node whole = new Node(log.source(), log.line(), log.path(), kept);
    if (LogSection.OUTLOOK_KEYS.stream().noneMatch(key -> whole.get(key).isGiven())) {
      throw log.error(
          "a source of outlooks names the fields of total, min, max or features, as in 'log: {time:"
              + " day, total: units}'.");
    }
    if (!shared.get("learner").isGiven()) {
      whole
          .get("learner")
          .refuse(
              "the spec is for one learner. Choose its records with 'where', or add log.learner.");
    }
    return new Node(
        root.source(), root.line(), "", Map.of("algorithm", root.get("algorithm"), "log", whole));
  }

  private static Node merged(Node shared, Node own) {
    Map<String, Node> keys = new LinkedHashMap<>(shared.map());
    keys.putAll(own.map());
    Node place = own.isGiven() ? own : shared;
    return new Node(place.source(), place.line(), place.path(), keys);
  }

  private static Node replacing(Node parent, String key, Node child) {
    Map<String, Node> keys = new LinkedHashMap<>(parent.map());
    keys.put(key, child);
    return new Node(parent.source(), parent.line(), parent.path(), keys);
  }
}
