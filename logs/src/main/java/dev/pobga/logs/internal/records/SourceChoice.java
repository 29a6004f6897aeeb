package dev.pobga.logs.internal.records;

import dev.pobga.logs.internal.parse.LogErrors;
import dev.pobga.spec.internal.Source;
import dev.pobga.spec.internal.SpecFile;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds which of a spec's sources a file or topic stands for. */
public final class SourceChoice {
  private SourceChoice() {}

  public static List<Source> all(SpecFile spec, boolean outlooks) {
    return spec.sources().stream().filter(each -> each.outlooks() == outlooks).toList();
  }

  /**
   * The sources of one topic, or none: the topic that the log is, or that its file is named after,
   * or else the one most of whose fields it has. It must have all that are essential, and a number.
   */
  public static List<Source> of(RecordLog log, List<Source> sources) {
    String file =
        log.name()
            .replaceFirst(".*[/\\\\]", "")
            .replaceFirst("(?i)(\\.(jsonl?|ndjson|avro|csv|tsv|txt|gz))+$", "");
    List<Source> named = onTopic(sources, Objects.requireNonNullElse(log.topic(), file));
    if (log.topic() != null || named.stream().anyMatch(each -> fit(log, each) > 0)) {
      return named;
    }
    int[] fits = sources.stream().mapToInt(each -> fit(log, each)).toArray();
    int most = IntStream.of(fits).max().orElse(0);
    List<Source> best =
        IntStream.range(0, fits.length)
            .filter(i -> most > 0 && fits[i] == most)
            .mapToObj(sources::get)
            .toList();
    if (best.isEmpty()) {
      return List.of();
    }
    Source first = best.get(0);
    for (Source other : best) {
      if (!other.topic().equals(first.topic())
          && !(other.where().equals(first.where()) && other.log().equals(first.log()))) {
        throw LogErrors.in(
            log.name(),
            "it has the fields of both %s and %s, which are read differently. Name the file after its topic, as in %s.jsonl."
                .formatted(first.topic(), other.topic(), first.topic()));
      }
    }
    return onTopic(sources, first.topic());
  }

  public static List<Source> onTopic(List<Source> sources, String topic) {
    return sources.stream().filter(each -> each.topic().equals(topic)).toList();
  }

  private static int fit(RecordLog log, Source source) {
    List<LogField> fields = LogField.of(source.log(), null);
    Set<String> present =
        log.present(
            Stream.concat(LogField.paths(fields).stream(), source.where().keySet().stream())
                .toList());
    boolean fits =
        fields.stream().allMatch(each -> !each.isEssential() || present.contains(each.path()))
            && (!source.outlooks()
                || fields.stream()
                    .anyMatch(
                        each ->
                            each.kind() == LogField.Kind.KNOWN_AHEAD
                                && present.contains(each.path())));
    return fits ? present.size() : 0;
  }
}
