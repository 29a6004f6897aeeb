package dev.pobga.logs.internal.formats;

import com.ctc.wstx.api.WstxInputProperties;
import com.ctc.wstx.sax.WstxSAXParserFactory;
import com.ctc.wstx.stax.WstxInputFactory;
import java.io.IOException;
import java.io.InputStream;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.apache.poi.xssf.usermodel.XSSFRelation;
import org.apache.poi.xssf.usermodel.XSSFRichTextString;
import org.codehaus.stax2.XMLInputFactory2;
import org.xml.sax.Attributes;
import org.xml.sax.ContentHandler;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.XMLFilterImpl;

/**
 * Passes one XML file of a workbook to a handler, within limits of depth and length. It leaves out
 * guides to pronunciation, and gives a strict workbook the usual namespace, which POI expects.
 */
final class XmlPart extends XMLFilterImpl {
  static final String STRICT = "http://purl.oclc.org/ooxml/spreadsheetml/main";

  /** A spreadsheet's own limit on a cell is 32,767 characters. */
  private static final int MAX_TEXT_CHARS = 1_000_000;

  private static final int MAX_DEPTH = 64;

  private boolean inPronunciation;
  private int strings;
  private int chars;

  private XmlPart() {}

  /** Closes the stream. */
  static void parse(InputStream in, ContentHandler handler) throws IOException, SAXException {
    WstxInputFactory limits = new WstxInputFactory();
    limits.setProperty(XMLInputFactory2.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    limits.setProperty(WstxInputProperties.P_MAX_TEXT_LENGTH, MAX_TEXT_CHARS);
    limits.setProperty(WstxInputProperties.P_MAX_ELEMENT_DEPTH, MAX_DEPTH);
    SAXParserFactory factory = new WstxSAXParserFactory(limits);
    factory.setNamespaceAware(true);
    try (in) {
      XmlPart part = new XmlPart();
      part.setParent(factory.newSAXParser().getXMLReader());
      part.setContentHandler(handler);
      part.parse(new InputSource(in));
    } catch (SAXException e) {
      // Woodstox wraps whatever a handler throws.
      if (e.getCause() instanceof RuntimeException thrown) {
        throw thrown;
      }
      throw e;
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException(e);
    }
  }

  /** A workbook writes a character that XML forbids by its code, as in _x000D_. */
  static String unescaped(String text) {
    return text.contains("_x") ? new XSSFRichTextString(text).getString() : text;
  }

  @Override
  public InputSource resolveEntity(String publicId, String systemId) throws SAXException {
    throw new SAXException("A workbook may not refer to other files.");
  }

  @Override
  public void startElement(String uri, String name, String prefixed, Attributes attributes)
      throws SAXException {
    inPronunciation |= name.equals("rPh");
    strings += isString(name) ? 1 : 0;
    super.startElement(usual(uri), name, prefixed, attributes);
  }

  @Override
  public void endElement(String uri, String name, String prefixed) throws SAXException {
    inPronunciation &= !name.equals("rPh");
    strings -= isString(name) ? 1 : 0;
    chars = strings > 0 ? chars : 0;
    super.endElement(usual(uri), name, prefixed);
  }

  @Override
  public void characters(char[] text, int start, int length) throws SAXException {
    chars += length;
    if (chars > MAX_TEXT_CHARS) {
      throw new SAXException("A cell's text is too long.");
    }
    if (!inPronunciation) {
      super.characters(text, start, length);
    }
  }

  /** Each of these holds one text, however many elements lie inside it. */
  private static boolean isString(String name) {
    return name.equals("si") || name.equals("is") || name.equals("v") || name.equals("f");
  }

  private static String usual(String uri) {
    return uri.equals(STRICT) ? XSSFRelation.NS_SPREADSHEETML : uri;
  }
}
