package dev.pobga.logs.internal.guess;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a column's heading says that it is about, going by the words that exports commonly use. */
enum HeadingKind {
  TIME(
      "date datetime time timestamp ts epoch datum fecha data dato ds dt t period round step zeit"
          + " created"),
  CALENDAR(
      "year yr month mnth week wk day hour hr minute quarter qtr weekday dow dayofweek weekend"
          + " workingday season jahr monat woche kw tag stunde wochentag annee mois semaine jour"
          + " heure ano mes semana dia hora anno mese giorno jaar maand dag dayofyear doy"),
  LATER(
      "end ends until to ship shipped shipping delivery delivered due updated modified birth dob"
          + " paid fulfilled cancelled canceled closed expiry return dropoff drop destination"),
  ID(
      "id no nr nbr num number nummer code key index idx row sno serial uuid zip postcode phone"
          + " unnamed ref"),
  RECEIPT("order invoice transaction receipt ticket bill basket session booking bon beleg"),
  PRODUCT(
      "item items lineitem product sku article artikel produkt produit producto produto articulo"
          + " prodotto stock upc ean asin material part drug dish movie film book isbn"
          + " title song track game description bezeichnung meal наименование товар 商品 品名 상품"),
  PLACE(
      "store shop branch outlet site station location zone region city state country county"
          + " warehouse depot route base counter sensor server service queue endpoint ward dept"
          + " department filiale magasin tienda loja standort geo dma market negozio winkel"
          + " магазин"),
  CAMPAIGN(
      "channel campaign platform medium source adset kampagne kanal campagne campana campanha"
          + " campagna canal кампания キャンペーン"),
  GROUP("category type group class family brand segment borough district kategorie categorie"),
  PERSON("user customer client member reviewer rater visitor viewer kunde"),
  DETAIL(
      "status cash card payment method currency color colour gender sex note notes comment comments"
          + " remark email address cashier employee staff billing flag taxable requires event"
          + " events uom"),
  QUANTITY(
      "quantity qty units count counts cnt demand sold volume trips rides orders visits visitors"
          + " calls requests cases bookings views pageviews sessions pieces pcs value consumption"
          + " usage kwh menge anzahl stuck absatz quantite qte cantidad unidades quantidade"
          + " quantita aantal antal количество 数量 销量 수량"),
  TARGET("y target"),
  SALES(
      "sales revenue rev turnover umsatz ventes ventas vendas vendite omzet ingresos receita"
          + " выручка продажи 売上 销售额 매출"),
  SUM("total amount money sum subtotal betrag summe gesamt montant importe сумма"),
  CONDITION(
      "price rate discount tax vat tip fee margin profit percent pct ratio avg average mean lat"
          + " latitude lon lng longitude temp temperature humidity rain rainfall precipitation cpa"
          + " cpi unemployment windspeed weather holiday promo promotion age cpc cpm ctr roas per"
          + " aov cac cpo cpl"
          + " preis einzelpreis prix precio preco prezzo prijs цена 价格"),
  WEATHER(
      "temp temperature atemp tmax tmin tavg humidity hum rain rainfall precipitation precip prcp"
          + " wind windspeed cloud clouds sun sunshine snow snowfall pressure weather weathersit"
          + " temperatur regen niederschlag wolken sonne pluie vent nuages soleil temperatura"
          + " lluvia viento nubes chuva"),
  /** What is settled before a round, however closely the round's figures follow it. */
  PLANNED("promo promotion promoted onpromotion holiday event closed open feiertag aktion"),
  /** What is known only once a round is over. */
  AFTERWARDS(
      "stockout soldout oos out sold returned refunded cancelled canceled converted late outlier"
          + " anomaly censored profit margin roas ctr cpc cpm cpa avg average ausverkauft"),
  SUPPLY("supply delivery available capacity budget daily lieferung"),
  RATING("rating ratings stars score bewertung"),
  SPEND(
      "spend spent spending budget ausgaben ausgegebener gasto gastado depense depenses spesa"
          + " investimento расход 広告費"),
  COST("cost costs kosten cout coste costo custo 費用 费用"),
  CONVERSION(
      "conv conversion conversions conversiones conversoes conversioni purchase purchases signups"
          + " leads installs results"),
  TRAFFIC(
      "click clicks klicks clics cliques impr impression impressions impressionen impresiones"
          + " reach"),
  MEDIA(
      "tv radio newspaper print ooh outdoor billboard billboards search social display video email"
          + " online facebook instagram google youtube tiktok meta affiliate influencer podcast"
          + " banner banners bing twitter pinterest snapchat linkedin reddit"),
  /** Words that say nothing alone, but are often joined to others. */
  JOINED("name line each ordered unit");

  private static final Pattern BREAK =
      Pattern.compile("[^\\p{L}\\d]+|(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{L})(?=\\d)");

  private static final Set<String> KNOWN =
      Arrays.stream(values()).flatMap(kind -> kind.words.stream()).collect(Collectors.toSet());

  @SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable.
  private final Set<String> words;

  HeadingKind(String words) {
    this.words = Set.of(bare(words).split(" ", -1));
  }

  /** The heading's words, in lower case and without accents. */
  static List<String> wordsOf(String heading) {
    String joined = heading.toLowerCase(Locale.ROOT);
    if (MEDIA.has(joined)) {
      return List.of(joined); // As in TikTok.
    }
    return BREAK
        .splitAsStream(bare(heading.replace(" / ", " per ")))
        .filter(each -> !each.isEmpty())
        .map(each -> each.toLowerCase(Locale.ROOT))
        .flatMap(HeadingKind::splitCompound)
        .toList();
  }

  private static String bare(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFKD).replaceAll("\\p{M}", "");
  }

  /** The two words in "productid" or "Artikelnummer"; any other word as it is. */
  private static Stream<String> splitCompound(String word) {
    for (int cut = 3; cut < word.length() - 1 && !isKnown(word); cut++) {
      String tail = word.substring(cut);
      if (isKnown(word.substring(0, cut)) && isKnown(tail)) {
        return Stream.of(word.substring(0, cut), tail);
      }
    }
    return Stream.of(word);
  }

  static boolean isKnown(String word) {
    return KNOWN.contains(word);
  }

  boolean has(String candidate) {
    return words.contains(candidate);
  }
}
