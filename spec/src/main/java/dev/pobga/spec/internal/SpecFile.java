package dev.pobga.spec.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Siblings;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.core.internal.spec.SpecWork;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A spec as it was written. Its items may still have to come from a log. */
public final class SpecFile {
  private static final int MAX_DESCRIPTION_CHARS = 500;

  /** The largest spec. It keeps every decision and stored page within a Kafka record. */
  public static final int MAX_BYTES = 1_000_000;

  /**
   * How a command has asked for the spec's log to be read.
   *
   * @param droppedCalendar see {@link SpecFile#droppedCalendar}
   * @param expectsOutlooks see {@link SpecFile#expectingOutlooks}
   * @param findsCalendar see {@link SpecFile#findingCalendar}
   */
  private record Reading(
      @Nullable Calendar droppedCalendar, boolean expectsOutlooks, boolean findsCalendar) {}

  private final Node root;
  private final Reading reading;

  private final List<Source> sources;

  private SpecFile(Node root, Reading reading, List<Source> sources) {
    this.sources = sources;
    this.root = root;
    this.reading = reading;
  }

  /** Reads a YAML or JSON file, and inlines the CSV files that its set names. */
  public static SpecFile read(Path file) {
    SpecFile spec = of(file.toString(), SpecSource.read(file));
    Node set = spec.root.get("set");
    for (String key : set.isMap() ? SetFiles.KEYS : List.<String>of()) {
      Node list = set.get(key);
      if (list.value() instanceof String name) {
        Path csv = list.checking(() -> SpecSource.siblingOf(file, name));
        String text = list.checking(() -> SpecSource.read(csv));
        spec = spec.with("set." + key, SetFiles.read(list, csv.toString(), text));
      }
    }
    return spec;
  }

  /** Parses YAML or JSON; {@code source} names it in messages. */
  public static SpecFile parse(String source, String text) {
    return parse(source, text.getBytes(UTF_8));
  }

  /** Parses YAML or JSON in any character set that {@link TextDecoder} reads. */
  public static SpecFile parse(String source, byte[] bytes) {
    SpecSource.checkSize(source, bytes.length);
    return of(source, TextDecoder.decode(bytes));
  }

  private static SpecFile of(String source, String text) {
    Node root = SpecReader.read(source, text);
    if (!root.isMap()) {
      throw root.error("this is not a spec. One starts with 'learner: NAME' and has a 'set'.");
    }
    root.allowing(
        "learner",
        "description",
        "items",
        "set",
        "reward",
        "feedback",
        "algorithm",
        "guard",
        "network",
        "journal",
        "objective",
        "forecast",
        "reports",
        "pace",
        "log",
        "source",
        "template");
    String description = root.get("description").textOrNull();
    if (description != null && Text.length(description) > MAX_DESCRIPTION_CHARS) {
      throw root.get("description")
          .error("this has more than " + MAX_DESCRIPTION_CHARS + " characters. Shorten it.");
    }
    Node whole = SourceSection.withLoneLog(root);
    Reading plain = new Reading(null, false, false);
    TemplateLimits.read(whole);
    return new SpecFile(
        whole, plain, SourceSection.read(whole, own -> new SpecFile(own, plain, List.of()).log()));
  }

  /** What messages call it: its path, if it was read from a file. */
  public String source() {
    return root.source();
  }

  public String learner() {
    return root.get("learner").required("learner: my-budget").keyName();
  }

  /** The items, or null if they are left to the log. */
  public @Nullable List<String> items() {
    if (root.get("items").isGiven()) {
      return root.get("items").names();
    }
    List<String> edges = GraphSets.items(root.get("set"));
    return edges != null ? edges : LogSection.itemsOfSpent(root.get("log"));
  }

  public LogOptions log() {
    Node algorithm = root.get("algorithm");
    Node block = algorithm.get("block");
    boolean finds =
        reading.findsCalendar
            && keepsCalendar()
            && !algorithm.get("every").isGiven()
            && (!block.isGiven() || block.is("1"))
            && !algorithm.get("schedule").is("theory");
    return LogSection.read(root, items(), keepsCalendar(), finds);
  }

  /** The topics that the spec's learners read, as its file gave them. There may be none. */
  public List<Source> sources() {
    return has("source") ? sources : List.of();
  }

  public TemplateLimits templateLimits() {
    return TemplateLimits.read(root);
  }

  /** This spec, which did not come from the service's own files, and so may name no source. */
  public SpecFile refusingSources() {
    root.get("source")
        .refuse(
            "a source is read with the service's rights, so it runs only from the service's own"
                + " files. Give this spec to 'pobga serve', or remove 'source'.");
    return this;
  }

  /**
   * Whether it matters which round is which, as it does to a forecast and to outlooks. The learner
   * then keeps its calendar offline, and runs by its log's own dates.
   */
  public boolean keepsCalendar() {
    return reading.expectsOutlooks
        || has("forecast")
        || has("pace")
        || has("objective.average_return")
        || ((has("reports") || has("source"))
            && (has("algorithm.every") || reading.droppedCalendar != null))
        || hasOutlookColumns()
        || SourceSection.hasOutlooks(root);
  }

  /** Whether the log section names any column of an outlook. */
  public boolean hasOutlookColumns() {
    return LogSection.OUTLOOK_KEYS.stream().anyMatch(key -> root.get("log").get(key).isGiven());
  }

  /** This spec for a log that has no columns of an outlook. It is otherwise read as before. */
  public SpecFile withoutOutlookColumns() {
    SpecFile spec = expectingOutlooks();
    for (String key : LogSection.OUTLOOK_KEYS) {
      spec = spec.with("log." + key, null);
    }
    return spec;
  }

  /** This spec for a run that is given outlooks beside its log, and so {@link #keepsCalendar}. */
  public SpecFile expectingOutlooks() {
    root.get("network")
        .refuse(
            "a network takes no outlooks, as its agents must agree on one set. Leave out"
                + " --outlook.");
    return new SpecFile(
        root, new Reading(reading.droppedCalendar, true, reading.findsCalendar), sources);
  }

  /** This spec, taking a calendar from its log if it would keep one and has none. */
  public SpecFile findingCalendar() {
    return new SpecFile(
        root, new Reading(reading.droppedCalendar, reading.expectsOutlooks, true), sources);
  }

  /** This spec with blocks that are the periods of a calendar. */
  public SpecFile withCalendar(Calendar calendar) {
    return with("algorithm.block", null)
        .with("algorithm.max_wait", null)
        .with("algorithm.every", calendar.every())
        .with("algorithm.timezone", calendar.zone().getId());
  }

  /** Whether the log holds sales rather than demand. */
  public boolean logIsCensored() {
    return root.get("log").get("censored").flagOr(false);
  }

  /** Whether the log's negative amounts count as 0. */
  public boolean logZeroesNegatives() {
    return root.get("log").get("negatives").choice("keep", "zero").equals("zero");
  }

  /**
   * This spec with rounds that are its calendar's periods. It has no calendar left, unless it
   * {@link #keepsCalendar} and its log has times, or it means nothing without dates.
   */
  public SpecFile byPeriod() {
    Calendar every = AlgorithmSection.calendar(root.get("algorithm"));
    if (every == null) {
      return this;
    }
    SpecFile unclocked = with("algorithm.clock_from", null).with("algorithm.catch_up", null);
    if ((keepsCalendar() && has("log.time")) || has("pace") || has("reports.matures")) {
      return unclocked;
    }
    SpecFile counted =
        unclocked
            .with("algorithm.every", null)
            .with("algorithm.timezone", null)
            .with("algorithm.grace", null);
    return !root.get("log").get("time").isGiven()
        ? new SpecFile(
            counted.root,
            new Reading(every, reading.expectsOutlooks, reading.findsCalendar),
            sources)
        : counted
            .with("log.period", root.get("algorithm").get("every").text())
            .with("log.timezone", requireNonNull(log().timezone()).getId());
  }

  /** The calendar that {@link #byPeriod} had no time column for. Events bring their own times. */
  public @Nullable Calendar droppedCalendar() {
    return reading.droppedCalendar;
  }

  /** Whether the spec gives the key at a dotted path. */
  public boolean has(String path) {
    return at(path).isGiven();
  }

  /** The text at a dotted path, if it is given. */
  public @Nullable String text(String path) {
    return at(path).textOrNull();
  }

  /** The names that are listed at a dotted path, or none. */
  public List<String> names(String path) {
    Node node = at(path);
    return node.isList() ? node.names() : node.isGiven() ? List.of(node.text()) : List.of();
  }

  private Node at(String path) {
    Node node = root;
    for (String key : path.split("\\.", -1)) {
      node = node.get(key);
    }
    return node;
  }

  /** This spec with the given items, unless it lists its own. */
  public SpecFile withItems(List<String> items) {
    return root.get("items").isGiven() ? this : with("items", items);
  }

  /** Whether a template's new learner or item starts from what its siblings have learnt. */
  public boolean pools() {
    return at("forecast.pool").flagOr(false);
  }

  /** This spec with what a pool knows of the items that it lists; as it is, given null. */
  public SpecFile withSiblings(@Nullable Siblings siblings) {
    return siblings == null
        ? this
        : with(
            SiblingsSection.PATH,
            SiblingsSection.of(at("forecast.pool"), siblings, requireNonNull(items())));
  }

  /** This spec in shadow mode. */
  public SpecFile inShadow() {
    return with("guard.shadow", "true");
  }

  /** This spec as it was before a pool added to it. */
  public SpecFile withoutSiblings() {
    return with(SiblingsSection.PATH, null);
  }

  /** This spec with the value at a dotted path replaced by text or a list of it, or removed. */
  public SpecFile with(String path, @Nullable Object value) {
    return new SpecFile(with(root, path.split("\\.", 2), value), reading, sources);
  }

  private static Node with(Node parent, String[] keys, @Nullable Object value) {
    Node old = parent.get(keys[0]);
    if (value == null && !old.isGiven()) {
      return parent;
    }
    Map<String, Node> map = new LinkedHashMap<>(parent.map());
    map.put(
        keys[0], keys.length == 1 ? like(old, value) : with(old, keys[1].split("\\.", 2), value));
    return new Node(parent.source(), parent.line(), parent.path(), map);
  }

  private static Node like(Node place, @Nullable Object value) {
    if (value instanceof Node node) {
      return node;
    }
    Object content =
        value instanceof List<?> list
            ? list.stream().map(each -> like(place, each)).toList()
            : value;
    return new Node(place.source(), place.line(), place.path(), content);
  }

  /** Checks everything, and fills in the defaults. */
  public Spec resolve() {
    return resolve(warning -> {});
  }

  /** Checks everything, fills in the defaults, and reports what is allowed but unwise. */
  public Spec resolve(Consumer<String> warnings) {
    return new SpecResolver(this, warnings, false).resolve();
  }

  /** The same, but a set whose solvers would take long is refused before they run. */
  public Spec resolveQuickly(Consumer<String> warnings) {
    return new SpecResolver(this, warnings, true).resolve();
  }

  /**
   * The same for a spec that is to run beside other learners, which must keep all limits on work.
   */
  public Spec resolveNew(Consumer<String> warnings) {
    Spec spec = resolveQuickly(warnings);
    return root.checking(
        () -> {
          SpecWork.check(spec);
          return spec;
        });
  }

  Node root() {
    return root;
  }

  /**
   * What goes on the specs topic: canonical JSON, without the sections that say how files and
   * sources are read.
   */
  public String toJson() {
    SpecFile bare =
        with("items", items()).with("log", null).with("source", null).with("template", null);
    String json = CanonicalJson.of(bare.root);
    SpecSource.checkSize(root.source(), json.getBytes(UTF_8).length);
    return json;
  }
}
