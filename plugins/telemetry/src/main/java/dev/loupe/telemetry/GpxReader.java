package dev.loupe.telemetry;

import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.telemetry.Sensor;
import dev.loupe.api.telemetry.SensorLog;
import dev.loupe.api.telemetry.TelemetryReader;
import java.io.StringReader;
import java.util.List;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

@Part(name = "gpx", doc = "A GPX track whose points have times.")
final class GpxReader implements TelemetryReader {
    @Override
    public List<SensorLog> read(TextFile file, Context context) {
        if (!Pattern.compile("<(\\w+:)?gpx[\\s>]").matcher(file.text()).find()) {
            return List.of();
        }
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        // So no entity can name another file.
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        SensorLog.Builder fixes = SensorLog.builder(Sensor.GPS, file.name());
        int points = 0;
        try {
            XMLStreamReader xml =
                    factory.createXMLStreamReader(new StringReader(file.text().strip()));
            while (xml.hasNext()) {
                if (xml.next() == XMLStreamConstants.START_ELEMENT
                        && xml.getLocalName().equals("trkpt")) {
                    addPoint(xml, file, fixes);
                    points++;
                }
            }
        } catch (XMLStreamException e) {
            String line =
                    e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNumber();
            String fault = file.name() + " is damaged or cut short" + line;
            if (points == 0) {
                throw new InputException(fault, e);
            }
            context.warn(fault + "; the points before that are used");
        }
        SensorLog log = fixes.build();
        if (log.size() == 0) {
            throw new InputException(
                    file.name() + " has no track point with a time; a planned route cannot be matched to a video");
        }
        if (log.size() < points) {
            context.warn(file.name() + ": " + (points - log.size()) + " of its " + points
                    + " points have no time or no fix");
        }
        return List.of(log);
    }

    private static void addPoint(XMLStreamReader xml, TextFile file, SensorLog.Builder fixes)
            throws XMLStreamException {
        TextFile.Line where = new TextFile.Line(file.name(), xml.getLocation().getLineNumber(), "");
        double latitude = number(where, xml.getAttributeValue(null, "lat"), "lat");
        double longitude = number(where, xml.getAttributeValue(null, "lon"), "lon");
        double altitude = Double.NaN;
        double time = Double.NaN;
        while (xml.next() != XMLStreamConstants.END_ELEMENT
                || !xml.getLocalName().equals("trkpt")) {
            String name = xml.isStartElement() ? xml.getLocalName() : "";
            String text = name.matches("ele|time") ? xml.getElementText() : "";
            if (name.equals("ele") && !text.isBlank()) {
                altitude = number(where, text, "ele");
            } else if (!text.isBlank()) {
                time = Dates.seconds(text)
                        .orElseThrow(() -> where.error("'" + text + "' is no time such as 2024-05-06T18:15:07Z"));
            }
        }
        fixes.add(time, latitude, longitude, altitude);
    }

    private static double number(TextFile.Line where, @Nullable String text, String what) {
        String given = text == null ? "" : text.strip();
        return new TextFile.Line(where.file(), where.number(), given).numbers(1, what)[0];
    }
}
