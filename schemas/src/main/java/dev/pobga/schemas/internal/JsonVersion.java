package dev.pobga.schemas.internal;

import dev.pobga.core.internal.state.NewerFormat;
import dev.pobga.spec.internal.json.Fields;
import dev.pobga.spec.internal.json.Json;

/** The version of the service's own JSON records: the layout, statuses and answers. */
public final class JsonVersion {
  public static final int JSON = 1;

  private JsonVersion() {}

  /** Reads such a record of any past version. Throws {@link NewerFormat} for a later one. */
  public static Fields read(String what, byte[] bytes) {
    Fields fields = Json.read(bytes);
    if (fields.whole("format") > JSON) {
      throw new NewerFormat(what, fields.whole("format"), JSON);
    }
    return fields;
  }
}
