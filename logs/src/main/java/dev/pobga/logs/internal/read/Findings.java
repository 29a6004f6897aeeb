package dev.pobga.logs.internal.read;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** What the user should know about how a log was read. */
final class Findings {
  final List<String> warnings = new ArrayList<>();
  final Set<Log.Finding> kinds = EnumSet.noneOf(Log.Finding.class);

  void add(Log.Finding kind, String warning) {
    kinds.add(kind);
    warnings.add(warning);
  }
}
