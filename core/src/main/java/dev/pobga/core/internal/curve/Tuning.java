package dev.pobga.core.internal.curve;

final class Tuning {
  static double get(String k, double d) {
    String v = System.getProperty(k);
    return v == null ? d : Double.parseDouble(v);
  }
}
