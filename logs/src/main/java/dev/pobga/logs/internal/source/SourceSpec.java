package dev.pobga.logs.internal.source;

import static java.util.Objects.requireNonNull;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.SeededRandom;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.spec.Calendar;
import dev.pobga.core.internal.spec.Siblings;
import dev.pobga.core.internal.spec.Spec;
import dev.pobga.schemas.internal.Topics;
import dev.pobga.spec.internal.LogOptions;
import dev.pobga.spec.internal.Source;
import dev.pobga.spec.internal.SpecFile;
import dev.pobga.spec.internal.Template;
import dev.pobga.spec.internal.TemplateLimits;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A spec with {@code source}, checked for running live, and the specs of its learners. */
public final class SourceSpec {
  /** Some sets can be met only by many items, and others only by few. */
  private static final List<Integer> TRIED_ITEM_COUNTS = List.of(1, 2, 10, 100);

  private static final int MOST_CHECKED = 1000;

  private final SpecFile file;
  private final @Nullable Template template;
  private final @Nullable List<String> items;
  private final Spec example;
  private final TemplateLimits limits;
  private final Set<List<String>> checked = new HashSet<>();

  /** Throws {@link InvalidInputException} if the spec cannot run from its sources. */
  public SourceSpec(SpecFile file, Topics topics) {
    this.file = file;
    limits = file.templateLimits();
    List<Source> feedback = file.sources().stream().filter(each -> !each.outlooks()).toList();
    if (feedback.isEmpty()) {
      throw error("every source is of outlooks. Add one of feedback, whose rows make the rounds.");
    }
    LogOptions first = feedback.get(0).log();
    template = first.learner() == null ? null : new Template(file);
    items = file.items() != null || first.item() != null ? file.items() : first.items();
    example = resolveExample();

    if (file.has("algorithm.clock_from")) {
      throw error("a source keeps its learners' clock. Remove algorithm.clock_from.");
    }
    if (file.pools() && (template == null || calendar() == null)) {
      throw error(
          "forecast.pool needs learners that share their rounds. Set log.learner and"
              + " algorithm.every, or remove it.");
    }
    file.sources().forEach(source -> check(source, topics));
  }

  private Spec resolveExample() {
    if (items != null) {
      return file.withItems(items).resolveNew(warning -> {});
    }
    InvalidInputException first = null;
    for (int count : TRIED_ITEM_COUNTS) {
      try {
        return file.withItems(IntStream.rangeClosed(1, count).mapToObj(i -> "item " + i).toList())
            .resolveNew(warning -> {});
      } catch (InvalidInputException e) {
        first = first == null ? e : first;
      }
    }
    throw new InvalidInputException(
        requireNonNull(first).getMessage()
            + " Items come from the source's rows, so a spec that names any must list 'items'.",
        first);
  }

  private void check(Source source, Topics topics) {
    LogOptions log = source.log();
    String which = "the source " + Text.quote(source.topic());
    if (topics.isOwn(source.topic())) {
      throw error(which + " is one of pobga's own topics. Name a topic of yours.");
    }
    if (calendar() == null && (log.item() != null || !log.outlook().isEmpty())) {
      throw error(
          which
              + " has rows by item or outlooks, which need periods to belong to. Set"
              + " algorithm.every.");
    }
    if (source.outlooks() && log.time() == null) {
      throw error(which + " does not say which period a record is for. Set its log.time.");
    }
    if (file.sources().stream()
        .anyMatch(
            other ->
                other.topic().equals(source.topic()) && !other.start().equals(source.start()))) {
      throw error(which + " is listed twice and read once. Give both the same 'start'.");
    }

    if (!source.outlooks() && log.item() == null && items == null) {
      throw error(which + " names no item. Set log.item, or list the items' fields in log.items.");
    }
    if (!source.outlooks()
        && log.items() != null
        && items != null
        && log.item() == null
        && log.items().size() != items.size()) {
      throw error("log.items must name one field for each of the spec's items.");
    }
    if (log.round() != null || log.agent() != null) {
      throw error(which + " goes by its records' times. Remove log.round and log.agent.");
    }
  }

  private InvalidInputException error(String problem) {
    return new InvalidInputException(file.source() + ": " + problem);
  }

  /** The learner's name, or the template's. */
  public String name() {
    return file.learner();
  }

  public List<Source> sources() {
    return file.sources();
  }

  SpecFile file() {
    return file;
  }

  /** The spec with stand-in items if it lists none, for all that does not depend on them. */
  Spec example() {
    return example;
  }

  @Nullable Calendar calendar() {
    return example.algorithm().every();
  }

  TemplateLimits limits() {
    return limits;
  }

  boolean isTemplate() {
    return template != null;
  }

  /** The items of every learner, or null if each gains its own from its rows. */
  @Nullable List<String> items() {
    return items;
  }

  /** The learner for a value of {@code log.learner}. A lone learner's value is empty. */
  String nameOf(String value) {
    return template == null ? name() : template.nameOf(value);
  }

  /** Whether a learner of this name would be one of this spec's. */
  public boolean feeds(String learner) {
    return valueOf(learner) != null;
  }

  /** The value whose learner has this name, or null if the learner is not this spec's. */
  @Nullable String valueOf(String learner) {
    if (template == null) {
      return learner.equals(name()) ? "" : null;
    }
    return template.valueOf(learner);
  }

  /** What every learner's spec is made from. It changes when theirs must. */
  String form() {
    return file.with("items", items).toJson();
  }

  /** A short name for all that the file says, by which instances compare their files. */
  String digest() {
    List<String> reading =
        sources().stream()
            .map(
                each ->
                    List.of(each.topic(), each.outlooks(), new TreeMap<>(each.where()), each.log())
                        .toString())
            .toList();
    String all =
        List.of(form(), reading, limits, file.logIsCensored(), file.logZeroesNegatives())
            .toString();
    return Long.toHexString(SeededRandom.hash(all));
  }

  /**
   * One learner's spec, as canonical JSON.
   *
   * @param clockFrom where its clock starts, if it has a calendar
   * @throws InvalidInputException if the spec cannot be met with these items
   */
  String jsonOf(String value, List<String> own, long clockFrom, @Nullable Siblings siblings) {
    SpecFile spec = file.with("learner", nameOf(value)).with("items", own).withSiblings(siblings);
    if (!checked.contains(own)) {
      Spec unused = spec.resolveNew(warning -> {});
      if (checked.size() == MOST_CHECKED) {
        checked.clear();
      }
      checked.add(own);
    }
    return calendar() == null
        ? spec.toJson()
        : spec.with("algorithm.clock_from", Instant.ofEpochMilli(clockFrom).toString())
            .with("algorithm.catch_up", "true")
            .toJson();
  }
}
