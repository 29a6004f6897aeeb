package dev.pobga.logs.internal.records;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.pobga.core.internal.Text;
import dev.pobga.logs.internal.parse.LogErrors;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Finds the records of a file that is one object around an array, as an API's answer is. */
final class JsonWrapper {
  private static final int MAX_DEPTH = 4;
  private static final int MAX_ARRAYS = 100;
  private static final Pattern NAMED_AS_LINES = Pattern.compile("(?is).*\\.(jsonl|ndjson)(\\.gz)?");

  /** The keys under which answers describe themselves, and hold no records. */
  private static final Pattern ABOUT =
      Pattern.compile("(?i)_?(schema|meta(data)?|links|errors|warnings|paging|pagination)");

  /** An array of objects, with the place of its opening bracket. */
  record Array(String path, long offset, long line) {}

  private JsonWrapper() {}

  /** The one array of objects, unless the file is anything but a single object that has one. */
  static Optional<Array> find(String file, Reader text) throws IOException {
    if (NAMED_AS_LINES.matcher(file).matches()) {
      return Optional.empty();
    }
    List<Array> arrays = new ArrayList<>();
    try (JsonParser json = new JsonFactory().createParser(text)) {
      if (json.nextToken() != JsonToken.START_OBJECT) {
        return Optional.empty();
      }
      search(json, "", 1, arrays);
      List<Array> found = List.copyOf(arrays);
      arrays.clear(); // A mistake in whatever follows is a record's, and no wrapper's.
      if (json.nextToken() != null) {
        return Optional.empty();
      }
      arrays.addAll(found);
    } catch (JsonProcessingException e) {
      if (arrays.isEmpty() || e.getLocation() == null) {
        return Optional.empty(); // Reading it as records says where the mistake is.
      }
      throw LogErrors.at(
          file,
          e.getLocation().getLineNr(),
          "the JSON is cut short or not valid at character %d of this line. Export it again."
              .formatted(e.getLocation().getColumnNr()));
    }
    if (arrays.size() > 1) {
      throw LogErrors.in(
          file,
          "it holds several arrays of records: %s. Save the one to read in a file of its own."
              .formatted(Text.list(arrays.stream().map(Array::path).toList())));
    }
    return arrays.stream().findFirst();
  }

  private static void search(JsonParser json, String prefix, int depth, List<Array> arrays)
      throws IOException {
    for (String key; (key = json.nextFieldName()) != null; ) {
      JsonToken value = json.nextToken();
      if (ABOUT.matcher(key).matches() || depth > MAX_DEPTH || arrays.size() >= MAX_ARRAYS) {
        json.skipChildren();
      } else if (value == JsonToken.START_OBJECT) {
        search(json, prefix + key + ".", depth + 1, arrays);
      } else if (value == JsonToken.START_ARRAY) {
        JsonLocation start = json.currentTokenLocation();
        int before = arrays.size();
        while (json.nextToken() != JsonToken.END_ARRAY) {
          if (json.currentToken() == JsonToken.START_OBJECT && arrays.size() == before) {
            arrays.add(new Array(prefix + key, start.getCharOffset(), start.getLineNr()));
          }
          json.skipChildren();
        }
      }
    }
  }
}
