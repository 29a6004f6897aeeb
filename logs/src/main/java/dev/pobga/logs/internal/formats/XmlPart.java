package dev.pobga.logs.internal.formats;

import com.ctc.wstx.api.WstxInputProperties;
import com.ctc.wstx.stax.WstxInputFactory;
import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.codehaus.stax2.XMLInputFactory2;

/** One XML file of a workbook, read element by element. Namespaces are ignored. */
final class XmlPart implements AutoCloseable {
  /** A spreadsheet's own limit on a cell is 32,767 characters. */
  private static final int MAX_TEXT_CHARS = 1_000_000;

  private static final int MAX_DEPTH = 64;
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");
  private static final XMLInputFactory FACTORY = factory();

  private final InputStream in;
  private final XMLStreamReader xml;
  private int depth;

  XmlPart(ZipArchive zip, String path) throws IOException, XMLStreamException {
    in = zip.open(path);
    xml = FACTORY.createXMLStreamReader(in);
  }

  private static XMLInputFactory factory() {
    XMLInputFactory factory = new WstxInputFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLInputFactory2.P_LAZY_PARSING, false);
    factory.setProperty(WstxInputProperties.P_MAX_TEXT_LENGTH, MAX_TEXT_CHARS);
    factory.setProperty(WstxInputProperties.P_MAX_ELEMENT_DEPTH, MAX_DEPTH);
    return factory;
  }

  /** How many elements are open. */
  int depth() {
    return depth;
  }

  /** Moves to the next element, if there is one. */
  boolean next() throws XMLStreamException {
    return nextWithin(0);
  }

  /** Moves to the next element inside the one that is open at this depth, or else to its end. */
  boolean nextWithin(int parent) throws XMLStreamException {
    while (xml.hasNext()) {
      int event = xml.next();
      if (event == XMLStreamConstants.START_ELEMENT) {
        depth++;
        return true;
      }
      if (event == XMLStreamConstants.END_ELEMENT && --depth < parent) {
        return false;
      }
    }
    return false;
  }

  boolean is(String element) {
    return xml.getLocalName().equals(element);
  }

  /** An attribute, which is empty if it is absent. */
  String get(String attribute) {
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      if (xml.getAttributeLocalName(i).equals(attribute)) {
        return xml.getAttributeValue(i);
      }
    }
    return "";
  }

  boolean isTrue(String attribute) {
    return get(attribute).equals("1") || get(attribute).equals("true");
  }

  /** Reads an element that holds only text. */
  String text() throws XMLStreamException {
    depth--;
    return xml.getElementText();
  }

  /** Reads a string that may be in runs of several fonts, without its guide to pronunciation. */
  String richText() throws XMLStreamException {
    StringBuilder whole = new StringBuilder();
    for (int own = depth; nextWithin(own); ) {
      if (is("rPh")) {
        skip();
      } else if (is("t") && whole.append(text()).length() > MAX_TEXT_CHARS) {
        throw new XMLStreamException("A cell's text is too long.");
      }
    }
    return unescaped(whole.toString());
  }

  private void skip() throws XMLStreamException {
    for (int own = depth; depth >= own; ) {
      nextWithin(own);
    }
  }

  /** A workbook writes a character that XML forbids by its code, as in _x000D_. */
  static String unescaped(String text) {
    return text.contains("_x")
        ? ESCAPE
            .matcher(text)
            .replaceAll(
                code ->
                    Matcher.quoteReplacement(
                        Character.toString(Integer.parseInt(code.group(1), 16))))
        : text;
  }

  @Override
  public void close() throws IOException, XMLStreamException {
    try (in) {
      xml.close();
    }
  }
}
