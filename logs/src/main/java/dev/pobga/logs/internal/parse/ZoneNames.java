package dev.pobga.logs.internal.parse;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The short names of zones. java.time reads them as regions, and would take BST for Bougainville.
 */
public final class ZoneNames {
  private static final Map<String, ZoneOffset> OFFSETS = new HashMap<>();

  static {
    String table =
        "Z UTC GMT WET +00,BST WEST +01,CET MEZ +01,CEST MESZ EET SAST +02,EEST MSK +03,IST +05:30,"
            + "HKT SGT AWST +08,JST KST +09,ACST +09:30,AEST +10,ACDT +10:30,AEDT +11,NZST +12,"
            + "NZDT +13,BRT -03,EDT -04,EST CDT -05,CST MDT -06,MST PDT -07,PST AKDT -08,AKST -09,"
            + "HST -10";
    for (String row : table.split(",", -1)) {
      String[] words = row.split(" ", -1);
      for (int i = 0; i < words.length - 1; i++) {
        OFFSETS.put(words[i], ZoneOffset.of(words[words.length - 1]));
      }
    }
  }

  /** A regular expression for any of the names. */
  static final String ANY = String.join("|", OFFSETS.keySet());

  private ZoneNames() {}

  /** The name's offset, or null for BST in winter, which cannot be British. */
  static @Nullable ZoneOffset offset(String name, LocalDateTime time) {
    boolean winter = time.getMonthValue() < 3 || time.getMonthValue() > 10;
    return winter && name.equalsIgnoreCase("BST")
        ? null
        : OFFSETS.get(name.toUpperCase(Locale.ROOT));
  }

  /** CST is American, Chinese or Cuban, and IST is Indian, Irish or Israeli. */
  static boolean isShared(String name) {
    return name.equalsIgnoreCase("CST") || name.equalsIgnoreCase("IST");
  }

  /** The zone's offset at a time, if the cell ends with what the zone is then called; or null. */
  public static @Nullable ZoneOffset offsetIn(ZoneId zone, LocalDateTime time, String cell) {
    DateTimeFormatter name = DateTimeFormatter.ofPattern("z", Locale.US);
    String upper = cell.toUpperCase(Locale.ROOT);
    return zone.getRules().getValidOffsets(time).stream()
        .filter(offset -> upper.endsWith(name.format(time.toInstant(offset).atZone(zone))))
        .findFirst()
        .orElse(null);
  }
}
