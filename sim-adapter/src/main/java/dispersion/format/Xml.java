package dispersion.format;

import static javax.xml.stream.XMLStreamConstants.CDATA;
import static javax.xml.stream.XMLStreamConstants.CHARACTERS;
import static javax.xml.stream.XMLStreamConstants.END_ELEMENT;
import static javax.xml.stream.XMLStreamConstants.START_ELEMENT;

import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.MissingResourceException;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** Walks through an XML document, one element at a time. It loads no DTD and no entity. */
final class Xml {
  private static final Pattern PROLOGUE =
      Pattern.compile("(?s)\\s++|<\\?.*?\\?>|<!--.*?-->|<![^\\[>]*+(\\[.*?]\\s*+)?>");
  private static final Pattern OPENING_TAG =
      Pattern.compile("<(?:[\\w.-]++:)?([\\p{L}_][\\w.-]*+)(\\s|/?>)");

  /** The text is decoded already, so the declaration has nothing left to say. */
  private static final Pattern DECLARATION = Pattern.compile("\\A(\\s*+)<\\?xml\\s[^>\\n]*+>");

  /** Reads the element that the parser stands on, to its end. */
  interface Child {
    void read(String name) throws XMLStreamException;
  }

  /** Reads the root element, on which it stands. */
  interface Root {
    void read(Xml xml) throws XMLStreamException;
  }

  private final XMLStreamReader xml;
  private int depth;

  private Xml(XMLStreamReader xml) {
    this.xml = xml;
  }

  /** The name of the root element, if the text is XML. A list of names in brackets is not. */
  static Optional<String> rootOf(String text) {
    Matcher prologue = PROLOGUE.matcher(text);
    int start = 0;
    while (prologue.region(start, text.length()).lookingAt()) {
      start = prologue.end();
    }
    Matcher tag = OPENING_TAG.matcher(text).region(start, text.length());
    boolean isDeclared = text.lastIndexOf('<', start - 1) >= 0;
    return tag.lookingAt() && (isDeclared || text.contains("</") || text.contains("/>"))
        ? Optional.of(tag.group(1))
        : Optional.empty();
  }

  static void read(String text, String rootName, Root root) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    try {
      Reader characters = new StringReader(text);
      Matcher declaration = DECLARATION.matcher(text);
      long unused = characters.skip(declaration.lookingAt() ? declaration.end() : 0);
      new Xml(factory.createXMLStreamReader(characters)).document(rootName, root);
    } catch (XMLStreamException e) {
      String why = String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", "");
      throw new SyntaxException(
          e.getLocation() == null ? 1 : e.getLocation().getLineNumber(),
          "expected well-formed XML. " + why);
    } catch (MissingResourceException e) {
      // The JDK's parser has no message for a control character in a DTD.
      throw new SyntaxException(1, "expected well-formed XML, but its DOCTYPE is broken.");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void document(String rootName, Root root) throws XMLStreamException {
    while (xml.hasNext()) {
      if (xml.next() == START_ELEMENT) {
        if (!xml.getLocalName().equals(rootName)) {
          throw SyntaxException.expected(
              line(), "<" + rootName + ">", "<" + xml.getLocalName() + ">");
        }
        root.read(this);
      }
    }
  }

  /** Reads to the end of the present element, and returns the text that stands directly in it. */
  String children(Child child) throws XMLStreamException {
    if (++depth > Tracks.MAX_DEPTH) {
      throw SyntaxException.tooDeep(line());
    }
    StringBuilder text = new StringBuilder();
    for (int event = xml.next(); event != END_ELEMENT; event = xml.next()) {
      if (event == START_ELEMENT) {
        child.read(xml.getLocalName());
      } else if (event == CHARACTERS || event == CDATA) {
        text.append(xml.getText());
      }
    }
    depth--;
    return text.toString();
  }

  String skip() throws XMLStreamException {
    return children(name -> skip());
  }

  void forEachAttribute(BiConsumer<String, String> action) {
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      action.accept(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
    }
  }

  /** Null if there is none. */
  @Nullable String attribute(String name) {
    return xml.getAttributeValue(null, name);
  }

  double number(String name) {
    return Numbers.coordinate(attribute(name, "0"), line());
  }

  /** Whatever its case, as yEd Live capitalises what yEd does not. */
  String attribute(String name, String otherwise) {
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      if (xml.getAttributeLocalName(i).equalsIgnoreCase(name)) {
        return xml.getAttributeValue(i).strip();
      }
    }
    return otherwise;
  }

  int line() {
    return xml.getLocation().getLineNumber();
  }
}
