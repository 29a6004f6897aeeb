package dev.pobga.streams.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.pobga.core.InvalidInputException;
import dev.pobga.spec.internal.json.Json;
import dev.pobga.streams.internal.query.RequestDeadline;
import dev.pobga.streams.internal.query.RequestFailure;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.RecordMetadata;

/**
 * Takes a request's JSON objects to Kafka. A body is checked whole first, so a malformed one sends
 * nothing.
 *
 * @param noun what messages call one object
 * @param example one object, for the message about an empty body
 * @param takesArray whether the objects may stand in an array
 * @param howToRepeat what to do if Kafka may have taken only some
 */
record PostedRecords(String noun, String example, boolean takesArray, String howToRepeat) {
  private static final int MAX_BODY_BYTES = 8 << 20;
  private static final int MAX_RECORDS = 100_000;
  private static final byte[] BYTE_ORDER_MARK = "\ufeff".getBytes(UTF_8);

  Uploads.Limit limit() {
    return new Uploads.Limit(MAX_BODY_BYTES, "Send the " + noun + "s in several requests.");
  }

  /** Sends the objects that {@link #split} gave, and replies once Kafka has them. */
  void post(Backend backend, Exchange exchange, String topic, List<byte[]> records) {
    send(backend, topic, exchange.name(), records);
    exchange.reply(
        HttpStatus.ACCEPTED, Json.object("learner", exchange.name(), "accepted", records.size()));
  }

  private void send(Backend backend, String topic, String key, List<byte[]> records) {
    String unsure = "Kafka has not confirmed the " + noun + "s, and may have some. " + howToRepeat;
    RequestDeadline deadline = new RequestDeadline(Duration.ofSeconds(15));
    List<Future<RecordMetadata>> sent = new ArrayList<>();
    for (byte[] record : records) {
      Future<RecordMetadata> one = backend.sender().send(topic, key, record);
      if (one.isDone()) {
        // It has failed at once, perhaps after a wait that the others need not repeat.
        deadline.await(one, unsure);
      }
      sent.add(one);
    }
    sent.forEach(one -> deadline.await(one, unsure));
  }

  /**
   * The body's objects, each as it was written.
   *
   * @param check throws if an object is malformed
   */
  List<byte[]> split(byte[] given, int recordBytes, Consumer<byte[]> check) {
    byte[] body =
        Arrays.mismatch(given, BYTE_ORDER_MARK) == BYTE_ORDER_MARK.length
            ? Arrays.copyOfRange(given, BYTE_ORDER_MARK.length, given.length)
            : given;
    List<byte[]> records = new ArrayList<>();
    int line = 1;
    boolean inArray = false;
    try (JsonParser in = Json.factory().createParser(body)) {
      for (JsonToken token; (token = in.nextToken()) != null; ) {
        if (takesArray && token == (inArray ? JsonToken.END_ARRAY : JsonToken.START_ARRAY)) {
          inArray = !inArray;
          continue;
        }
        line = in.currentTokenLocation().getLineNr();
        int start = (int) in.currentTokenLocation().getByteOffset();
        if (token != JsonToken.START_OBJECT || start < 0) {
          throw new InvalidInputException(
              takesArray
                  ? "send one JSON object, an array of them, or one on each line, in UTF-8."
                  : "send one JSON object, or one on each line, in UTF-8 and with no array around"
                      + " them.");
        }
        in.skipChildren();
        int end = (int) in.currentTokenLocation().getByteOffset() + 1;
        if (end - start > recordBytes || records.size() == MAX_RECORDS) {
          throw new RequestFailure(
              HttpStatus.CONTENT_TOO_LARGE,
              "a request may have %,d %ss, of up to %,d bytes each. Nothing was sent."
                  .formatted(MAX_RECORDS, noun, recordBytes));
        }
        byte[] record = Arrays.copyOfRange(body, start, end);
        check.accept(record);
        records.add(record);
      }
    } catch (InvalidInputException e) {
      String entry = inArray ? ", entry " + (records.size() + 1) : "";
      throw new InvalidInputException(
          "line %d%s: %s Nothing was sent.".formatted(line, entry, e.getMessage()), e);
    } catch (IOException e) {
      line =
          e instanceof JacksonException bad && bad.getLocation() != null
              ? bad.getLocation().getLineNr()
              : line;
      throw new InvalidInputException(
          "line %d is not valid JSON: %s. Nothing was sent.".formatted(line, Json.problem(e)), e);
    }
    if (records.isEmpty()) {
      throw new InvalidInputException(
          "the body is empty. Send an %s, such as %s.".formatted(noun, example));
    }
    return records;
  }
}
