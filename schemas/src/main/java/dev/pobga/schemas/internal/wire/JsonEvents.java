package dev.pobga.schemas.internal.wire;

import dev.pobga.core.internal.learner.Event;
import dev.pobga.spec.internal.json.EventFields;
import dev.pobga.spec.internal.json.Json;

/** Events as plain JSON, by the fast way where that can read them. */
final class JsonEvents {
  private JsonEvents() {}

  static Event decode(byte[] bytes) {
    Event plain = PlainJson.read(bytes);
    return plain != null ? plain : EventFields.read(Json.read(bytes).map());
  }
}
