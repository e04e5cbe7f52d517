package dev.loupe.formats;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import java.io.StringReader;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** OpenCV's XML, as the tree that its YAML would give. */
final class StorageXml {
    private static final int MAX_DEPTH = 64;

    private StorageXml() {}

    static JsonNode parse(TextFile file) {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        if (file.text().contains("<!DOCTYPE")) {
            throw new InputException(file.name() + ": a DOCTYPE and its entities are not read; remove them");
        }
        try {
            XMLStreamReader reader =
                    factory.createXMLStreamReader(new StringReader(file.text().strip()));
            reader.nextTag();
            return element(reader, 0);
        } catch (XMLStreamException e) {
            String reason = String.valueOf(e.getMessage()).replace('\n', ' ');
            throw new InputException(file.name() + ": not valid XML: " + reason, e);
        }
    }

    /** Children make an object, several words a list, and one word a value. */
    private static JsonNode element(XMLStreamReader reader, int depth) throws XMLStreamException {
        if (depth > MAX_DEPTH) {
            throw new XMLStreamException("it is over " + MAX_DEPTH + " levels deep");
        }
        ObjectNode children = JsonNodeFactory.instance.objectNode();
        StringBuilder text = new StringBuilder();
        for (int event = reader.next(); event != XMLStreamConstants.END_ELEMENT; event = reader.next()) {
            if (event == XMLStreamConstants.START_ELEMENT) {
                children.set(reader.getLocalName(), element(reader, depth + 1));
            } else if (event == XMLStreamConstants.CHARACTERS) {
                text.append(reader.getText());
            }
        }
        if (!children.isEmpty()) {
            return children;
        }
        ArrayNode words = JsonNodeFactory.instance.arrayNode();
        Stream.of(text.toString().strip().split("[\\s\\h]+", -1)).forEach(words::add);
        return words.size() == 1 ? words.get(0) : words;
    }
}
