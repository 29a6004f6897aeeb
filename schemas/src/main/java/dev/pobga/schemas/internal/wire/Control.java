package dev.pobga.schemas.internal.wire;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.pobga.core.InvalidInputException;
import dev.pobga.core.internal.Text;
import dev.pobga.core.internal.learner.Input;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A record of the controls topic, as JSON. Its key names the learner.
 *
 * @param id what the reply is to be known by; without one there is no reply
 * @param action one of the constants here
 * @param plan for a pause, the amounts to pin
 * @param to for a rollback, the time as the user wrote it
 * @param replace for an import, whether it may take a running learner's place
 * @param part for an import, a part of the export
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Control(
    @Nullable String id,
    String action,
    @Nullable Map<String, Double> plan,
    @Nullable String to,
    @Nullable Boolean replace,
    @Nullable Part part) {
  public static final String PAUSE = "pause";
  public static final String RESUME = "resume";
  public static final String ROLLBACK = "rollback";
  public static final String EXPORT = "export";
  public static final String IMPORT = "import";

  /** The largest export of one learner, which the service holds in its heap a few times over. */
  public static final int MAX_EXPORT_BYTES = 128 << 20;

  private static final List<String> ACTIONS = List.of(PAUSE, RESUME, ROLLBACK, EXPORT, IMPORT);
  private static final List<String> FIELDS =
      List.of("id", "action", "plan", "to", "replace", "part");

  /**
   * A piece of an export that is small enough for one record.
   *
   * @param number its place, from 0
   * @param of how many pieces there are
   */
  public record Part(int number, int of, byte[] bytes) {
    private static final int MAX_BYTES = 512 << 10;

    /** Cuts an export for records of at most this size, in which it will be Base64. */
    public static List<Part> split(byte[] whole, int recordBytes) {
      if (whole.length > MAX_EXPORT_BYTES) {
        throw new InvalidInputException(
            "the export has %,d bytes, and one learner's may have at most %,d."
                .formatted(whole.length, MAX_EXPORT_BYTES));
      }
      int size = Math.min(MAX_BYTES, recordBytes / 2);
      int count = (whole.length + size - 1) / size;
      return IntStream.range(0, count)
          .mapToObj(
              k ->
                  new Part(
                      k,
                      count,
                      Arrays.copyOfRange(whole, k * size, Math.min(whole.length, (k + 1) * size))))
          .toList();
    }

    public boolean isLast() {
      return number == of - 1;
    }
  }

  /** A resumption or an export, which needs no more than its name. */
  public static Control of(String action) {
    return new Control(null, action, null, null, null, null);
  }

  public static Control pause(@Nullable Map<String, Double> plan) {
    return new Control(null, PAUSE, plan, null, null, null);
  }

  public static Control rollback(String to) {
    return new Control(null, ROLLBACK, null, to, null, null);
  }

  public static Control importing(Part part, boolean replace) {
    return new Control(null, IMPORT, null, null, replace, part);
  }

  public Control withId(String given) {
    return new Control(given, action, plan, to, replace, part);
  }

  /** A pause or a resumption as the learner takes it. */
  public Input toInput() {
    return action.equals(PAUSE) ? new Input.Pause(plan) : new Input.Resume();
  }

  public byte[] encode() {
    return Records.jsonBytes(this);
  }

  /** Throws {@link InvalidInputException} if the bytes are no control. */
  public static Control decode(byte @Nullable [] bytes) {
    Fields fields = Json.read(bytes == null ? new byte[0] : bytes);
    for (String name : fields.map().keySet()) {
      if (!FIELDS.contains(name)) {
        throw new InvalidInputException(
            "a control has no field %s. %s"
                .formatted(Text.quote(name), Text.allowed(name, FIELDS)));
      }
    }
    if (!ACTIONS.contains(String.valueOf(fields.map().get("action")))) {
      throw new InvalidInputException(
          "a control's 'action' must be one of " + String.join(", ", ACTIONS) + ".");
    }
    return Records.from(fields, Control.class);
  }

  /**
   * The amounts in a JSON object: a map by item, or a decision as HTTP or {@code show} gives it.
   */
  public static Map<String, Double> planOf(byte[] json) {
    Fields fields = Json.read(json);
    for (String inner : List.of("decision", "amounts")) {
      fields = fields.map().get(inner) instanceof Map ? fields.object(inner) : fields;
    }
    fields
        .map()
        .forEach(
            (item, amount) -> {
              if (!(amount instanceof Number number) || !Double.isFinite(number.doubleValue())) {
                throw new InvalidInputException(
                    "the amount of %s is not a number. Write the plan as in {\"tv\": 60, \"radio\": 40}."
                        .formatted(Text.quote(item)));
              }
            });
    return new Fields(Json.object("plan", fields.map())).numbers("plan");
  }
}
