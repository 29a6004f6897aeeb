package dev.pobga.cli;

import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** One table of amounts, laid out, headed, ordered and padded as a seed chooses. */
final class MadeUpExport {
  enum Layout {
    LONG,
    LONG_BY_PLACE,
    WIDE,
    CROSSTAB,
    SALES,
    SPEND,
    WIDE_SPEND
  }

  private enum Role {
    DATE,
    YEAR,
    MONTH,
    DAY,
    HOUR,
    ITEM,
    PLACE,
    AMOUNT,
    PRICE,
    TAKINGS,
    ID,
    FLAG,
    HEAT,
    NOTE,
    CAMPAIGN,
    SPEND
  }

  /** Each role's heading. The guess knows all of the first language, and none of the last three. */
  private static final List<String> LANGUAGES =
      List.of(
          "Date,Year,Month,Day,Hour,Product,Store,Units,Unit price,Revenue,Row"
              + " ID,Promotion,Temperature,Notes,Campaign,Spend",
          "ds,yr,mnth,day,hr,unique_id,site,y,sell_price,turnover,idx,snap,temp,remark,channel,cost",
          "Datum,Jahr,Monat,Tag,Stunde,Artikel,Filiale,Menge,Preis,Umsatz,Nr,Aktion,Temperatur,Bemerkung,Kampagne,Kosten",
          "Fecha,Año,Mes,Día,Hora,Producto,Tienda,Cantidad,Precio,Ingresos,Fila,Oferta,Temperatura,Notas,Campaña,Gasto",
          "日付,年,月,日,時,品目,店舗,販売数,単価,金額,番号,特売,気温,備考,施策,出稿額",
          "Päiväys,Vuosi,Kuukausi,Päivä,Tunti,Tuote,Myymälä,Määrä,Hinta,Myynti,Rivi,Tarjous,Lämpötila,Huomautus,Mainos,Kulut",
          "Tarih,Yıl,Ay,Gün,Saat,Ürün,Mağaza,Adet,Fiyat,Ciro,Sıra,İndirim,Sıcaklık,Açıklama,Reklam,Harcama");

  private static final List<List<String>> NAMES =
      List.of(
          List.of("Tea", "Rye bread", "Soup, large", "Cake", "Bun"),
          List.of("緑茶", "弁当", "牛乳", "豆腐", "納豆"),
          List.of("A-100", "A-205", "B-310", "B-47", "C-9"),
          List.of("101", "205", "310", "4711", "815"));

  final Layout layout;
  final List<String> items;

  /** By item, then by round. */
  final double[][] amounts;

  final double[][] spend;

  /** Cells are text, or numbers where a typed format would hold them so. */
  final List<Map<String, Object>> rows = new ArrayList<>();

  /** The options that say what the table means. */
  final List<String> answer = new ArrayList<>();

  private final Random random;
  private final List<String> headings;
  private final ChronoUnit unit;
  private final LocalDateTime start;
  private final List<Role> spare = new ArrayList<>();
  private final String dates;
  private final double[] heat;
  private final int[] flags;

  MadeUpExport(Random random) {
    this.random = random;
    layout = any(List.of(Layout.values()));
    headings = List.of(any(LANGUAGES).split(",", -1));
    boolean wide = layout == Layout.WIDE || layout == Layout.WIDE_SPEND;
    List<String> names = any(NAMES.subList(0, wide ? 3 : 4)).subList(0, 2 + random.nextInt(4));
    items =
        layout != Layout.WIDE_SPEND
            ? names
            : names.stream().map(n -> n + " " + heading(Role.SPEND)).toList();
    unit =
        layout == Layout.SALES
            ? ChronoUnit.DAYS
            : any(
                List.of(
                    ChronoUnit.DAYS,
                    ChronoUnit.DAYS,
                    ChronoUnit.WEEKS,
                    ChronoUnit.MONTHS,
                    ChronoUnit.HOURS));
    LocalDateTime day = LocalDateTime.of(2021, 1, 1, 0, 0).plusDays(random.nextInt(1200));
    start = unit == ChronoUnit.MONTHS ? day.withDayOfMonth(1) : day;
    int rounds = unit == ChronoUnit.HOURS ? 48 : 14 + random.nextInt(30);
    dates =
        any(
            layout == Layout.CROSSTAB
                ? List.of("yyyy-MM-dd", "dd.MM.yyyy", "d MMM yyyy")
                : List.of(
                    "yyyy-MM-dd",
                    "yyyy/M/d",
                    "dd.MM.yyyy",
                    "M/d/yyyy",
                    "d MMM yyyy",
                    "yyyyMMdd",
                    "unix",
                    "parts",
                    "parts"));
    boolean whole = layout == Layout.SALES || random.nextInt(4) > 0;
    amounts = new double[items.size()][rounds];
    spend = new double[items.size()][rounds];
    for (int item = 0; item < items.size(); item++) {
      double level = layout == Layout.SALES ? 4 + random.nextInt(8) : 8 + random.nextInt(150);
      for (int round = 0; round < rounds; round++) {
        double amount = level * (0.3 + 1.4 * random.nextDouble());
        amounts[item][round] = whole ? Math.ceil(amount) : cents(amount);
        spend[item][round] = cents(amount * (0.2 + 0.2 * random.nextDouble()));
      }
    }
    heat = random.doubles(rounds).map(x -> Math.round(250 * x - 30) / 10.0).toArray();
    flags = random.ints(rounds, 0, 4).map(x -> x / 3).toArray();
    if (random.nextInt(8) == 0) {
      Arrays.fill(flags, 0);
    }
    for (Role role : List.of(Role.ID, Role.FLAG, Role.HEAT, Role.NOTE, Role.PRICE, Role.TAKINGS)) {
      if (random.nextInt(3) == 0) {
        spare.add(role);
      }
    }
    fill(rounds);
    arrange();
  }

  private void fill(int rounds) {
    for (int round = 0; round < rounds; round++) {
      switch (layout) {
        case WIDE, WIDE_SPEND -> wideRow(round);
        case CROSSTAB -> crosstabColumn(round);
        default -> {
          for (int item = 0; item < items.size(); item++) {
            longRows(round, item);
          }
        }
      }
    }
    switch (layout) {
      case WIDE -> answer("--items", numbersOf(items));
      case WIDE_SPEND -> answer("--spent", numbersOf(items), "--value", heading(Role.TAKINGS));
      case SPEND ->
          answer(
              "--item",
              heading(Role.CAMPAIGN),
              "--spent",
              heading(Role.SPEND),
              "--value",
              heading(Role.TAKINGS));
      case CROSSTAB -> answer("--item", heading(Role.ITEM));
      default -> answer("--item", heading(Role.ITEM), "--value", heading(Role.AMOUNT));
    }
    if (dates.equals("M/d/yyyy")) {
      answer("--date-format", "mdy");
    }
  }

  private void wideRow(int round) {
    Map<String, Object> row = row(start.plus(round, unit));
    double sum = 0;
    for (int item = 0; item < items.size(); item++) {
      row.put(items.get(item), number((layout == Layout.WIDE ? amounts : spend)[item][round]));
      sum += amounts[item][round];
    }
    if (layout == Layout.WIDE_SPEND) {
      row.put(heading(Role.TAKINGS), number(sum));
    }
    pad(row, round);
  }

  private void crosstabColumn(int round) {
    for (int item = 0; item < items.size(); item++) {
      if (round == 0) {
        rows.add(new LinkedHashMap<>(Map.of(heading(Role.ITEM), items.get(item))));
        if (spare.contains(Role.PRICE)) {
          rows.get(item).put(heading(Role.PRICE), number(price(item)));
        }
      }
      rows.get(item).put(spelt(start.plus(round, unit)), number(amounts[item][round]));
    }
  }

  private void longRows(int round, int item) {
    LocalDateTime time = start.plus(round, unit);
    double amount = amounts[item][round];
    if (layout == Layout.SPEND) {
      Map<String, Object> row = row(time);
      row.put(heading(Role.CAMPAIGN), items.get(item));
      row.put(heading(Role.SPEND), number(spend[item][round]));
      row.put(heading(Role.TAKINGS), number(amount));
      pad(row, round);
    } else if (layout == Layout.SALES) {
      for (double left = amount; left > 0; ) {
        double sold = Math.min(left, 1 + random.nextInt(4));
        sale(
            time.plusSeconds(8 * 3600 + random.nextInt(36_000)),
            round,
            item,
            sold,
            any(List.of("North", "South")));
        left -= sold;
      }
    } else if (layout == Layout.LONG_BY_PLACE) {
      double north = Math.floor(amount * random.nextDouble());
      sale(time, round, item, north, "North");
      sale(time, round, item, amount - north, "South");
    } else {
      sale(time, round, item, amount, "");
    }
  }

  private void sale(LocalDateTime time, int round, int item, double amount, String place) {
    Map<String, Object> row = row(time);
    if (layout == Layout.LONG_BY_PLACE || (!place.isEmpty() && spare.contains(Role.FLAG))) {
      row.put(heading(Role.PLACE), place);
    }
    row.put(heading(Role.ITEM), items.get(item));
    row.put(heading(Role.AMOUNT), number(amount));
    if (spare.contains(Role.PRICE)) {
      row.put(heading(Role.PRICE), number(price(item)));
    }
    if (spare.contains(Role.TAKINGS)) {
      row.put(heading(Role.TAKINGS), number(amount * price(item)));
    }
    pad(row, round);
  }

  private Map<String, Object> row(LocalDateTime time) {
    Map<String, Object> row = new LinkedHashMap<>();
    rows.add(row);
    if (spare.contains(Role.ID)) {
      row.put(heading(Role.ID), 0);
    }
    if (!dates.equals("parts")) {
      row.put(heading(Role.DATE), spelt(time));
      return row;
    }
    row.put(heading(Role.YEAR), time.getYear());
    row.put(heading(Role.MONTH), time.getMonthValue());
    if (unit != ChronoUnit.MONTHS) {
      row.put(heading(Role.DAY), time.getDayOfMonth());
    }
    if (unit == ChronoUnit.HOURS) {
      row.put(heading(Role.HOUR), time.getHour());
    }
    return row;
  }

  private void pad(Map<String, Object> row, int round) {
    for (Role role : spare) {
      switch (role) {
        case FLAG -> row.put(heading(role), flags[round]);
        case HEAT -> row.put(heading(role), number(heat[round]));
        case NOTE ->
            row.put(
                heading(role),
                random.nextInt(8) > 0 ? "" : any(List.of("late van", "recounted", "see 12")));
        default -> {}
      }
    }
  }

  /** Orders the rows, numbers them, and perhaps moves a long log's numbers about. */
  private void arrange() {
    switch (random.nextInt(4)) {
      case 0 -> Collections.reverse(rows);
      case 1 -> Collections.shuffle(rows, random);
      case 2 -> rows.sort(Comparator.comparing(row -> String.valueOf(row.get(heading(Role.ITEM)))));
      default -> {}
    }
    IntStream.range(0, rows.size()).forEach(i -> rows.get(i).replace(heading(Role.ID), i + 1));
    if (rows.get(0).containsKey(heading(Role.AMOUNT)) && random.nextBoolean()) {
      String last = heading(any(List.of(Role.AMOUNT, Role.ITEM)));
      rows.forEach(row -> row.put(last, row.remove(last)));
    }
  }

  private String spelt(LocalDateTime time) {
    if (dates.equals("unix")) {
      return Long.toString(time.toEpochSecond(ZoneOffset.UTC));
    }
    boolean clock = unit == ChronoUnit.HOURS || layout == Layout.SALES;
    String pattern = !clock ? dates : dates.replace("yyyyMMdd", "yyyy-MM-dd") + " HH:mm:ss";
    return DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH).format(time);
  }

  /** Names may hold commas, which would split an option's list. */
  private String numbersOf(List<String> columns) {
    List<String> all = List.copyOf(rows.get(0).keySet());
    return String.join(
        ",", columns.stream().map(c -> Integer.toString(all.indexOf(c) + 1)).toList());
  }

  private void answer(String... options) {
    answer.addAll(List.of(options));
  }

  private String heading(Role role) {
    return headings.get(List.of(Role.values()).indexOf(role));
  }

  private double price(int item) {
    return start.getYear() % 2 == 0 ? 2.5 + 1.25 * item : 300 + 50 * item;
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static double cents(double amount) {
    return Math.round(100 * amount) / 100.0;
  }

  private static BigDecimal number(double amount) {
    return new BigDecimal(BigDecimal.valueOf(cents(amount)).stripTrailingZeros().toPlainString());
  }
}
