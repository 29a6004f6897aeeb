package dev.pobga.spec.internal;

import dev.pobga.spec.internal.json.Json;

/**
 * A value for one of a spec's keys, given outside the file.
 *
 * @param key a dotted path, such as {@code set.total}
 * @param value plain text, or a YAML list or map in brackets
 */
public record Setting(String key, String value) {
  /** The spec with this value; {@code source} names where it was given, in messages. */
  public SpecFile applyTo(SpecFile spec, String source) {
    // Sections are checked only when a spec is parsed.
    SpecFile.parse(source, Json.write(Json.object(key.split("\\.", 2)[0], null)));
    boolean nested = value.startsWith("[") || value.startsWith("{");
    return spec.with(key, nested ? SpecReader.read(source, value) : value);
  }

  @Override
  public String toString() {
    return key + "=" + value;
  }
}
