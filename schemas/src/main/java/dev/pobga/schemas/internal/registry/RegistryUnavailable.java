package dev.pobga.schemas.internal.registry;

/** The registry has not answered, or not usefully. Nothing is known to be wrong with the record. */
public final class RegistryUnavailable extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final boolean unknownPath;

  public RegistryUnavailable(String message) {
    this(message, false);
  }

  RegistryUnavailable(String message, boolean unknownPath) {
    super(message, null, false, false);
    this.unknownPath = unknownPath;
  }

  /** Whether a server answered as one does that has no such path. */
  boolean isUnknownPath() {
    return unknownPath;
  }
}
