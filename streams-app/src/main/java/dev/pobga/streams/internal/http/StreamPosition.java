package dev.pobga.streams.internal.http;

import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.streams.internal.query.RequestFailure;
import io.javalin.http.HttpStatus;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * How far a subscriber has got, which is each event's id. It holds all that is needed to go on, so
 * any instance can do that.
 *
 * @param topic a digest of the decisions topic's id
 * @param offsets the next offset of each partition
 * @param current while the decisions in force at those offsets are being sent, the last that was
 */
record StreamPosition(String topic, List<Long> offsets, @Nullable Sent current) {
  private static final String NUMBER = "[0-9a-z]{1,12}";
  private static final Pattern FORM =
      Pattern.compile("(%1$s)-(%1$s(?:\\.%1$s)*+)(?:-(\\d{1,4})\\.(%1$s))?".formatted(NUMBER));

  /** A decision's place. Those in force are sent in order of partition, and then of offset. */
  record Sent(int partition, long offset) {
    /** A place before every decision's. */
    static final Sent NOTHING = new Sent(0, -1);

    boolean isBefore(Sent other) {
      return partition != other.partition ? partition < other.partition : offset < other.offset;
    }
  }

  static StreamPosition parse(String id) {
    Matcher parts = FORM.matcher(id.strip());
    if (!parts.matches()) {
      throw new InvalidInputException(
          "%s is not an event's id. Give the last one as it came, or none to start afresh."
              .formatted(Text.quote(id)));
    }
    return new StreamPosition(
        parts.group(1),
        Arrays.stream(parts.group(2).split("\\.", -1)).map(StreamPosition::number).toList(),
        parts.group(3) == null
            ? null
            : new Sent(Integer.parseInt(parts.group(3)), number(parts.group(4))));
  }

  private static long number(String digits) {
    return Long.parseLong(digits, Character.MAX_RADIX);
  }

  static String digits(long number) {
    return Long.toString(number, Character.MAX_RADIX);
  }

  /** Refuses a position from which decisions would be lost or repeated. */
  void checkWithin(String presentTopic, List<Long> starts, List<Long> ends) {
    String problem = null;
    if (!topic.equals(presentTopic) || offsets.size() > ends.size()) {
      problem = "it is from another deployment, or the decisions topic has been made again";
    }
    for (int p = 0; problem == null && p < offsets.size(); p++) {
      if (offsets.get(p) < starts.get(p) || offsets.get(p) > ends.get(p)) {
        problem = "Kafka no longer has the decisions around it";
      }
    }
    if (problem != null) {
      throw new RequestFailure(
          HttpStatus.GONE,
          "the stream cannot go on from that id, as %s. Connect without it to get the decisions in force."
              .formatted(problem));
    }
  }

  StreamPosition with(@Nullable Sent sent) {
    return new StreamPosition(topic, offsets, sent);
  }

  /** A partition that is new to this position is read from its start. */
  long offsetOf(int partition) {
    return partition < offsets.size() ? offsets.get(partition) : 0;
  }

  StreamPosition movedTo(int partition, long offset) {
    List<Long> moved = new ArrayList<>(offsets);
    while (moved.size() <= partition) {
      moved.add(0L);
    }
    moved.set(partition, offset);
    return new StreamPosition(topic, moved, null);
  }

  String id() {
    return topic
        + offsets.stream().map(StreamPosition::digits).collect(Collectors.joining(".", "-", ""))
        + (current == null ? "" : "-" + current.partition() + "." + digits(current.offset()));
  }
}
