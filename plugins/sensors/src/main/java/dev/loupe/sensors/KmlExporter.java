package dev.loupe.sensors;

import dev.loupe.api.output.Exporter;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.telemetry.GeoPoint;
import java.io.IOException;
import java.util.List;

/** KML 2.2. The line is drawn on the ground, since a receiver's altitudes would often bury it. */
@Part(name = "kml", doc = "trajectory.kml, a line for each map that GPS has placed.")
public final class KmlExporter implements Exporter {
    public KmlExporter() {}

    @Override
    public void export(RunResult result, OutputFolder folder) throws IOException {
        List<GeoPath> paths = GeoPath.required(result);
        String description = GeoPath.grade(result, "<description>Loupe's verdict: %s</description>");
        folder.writeText("trajectory.kml", out -> {
            out.write(
                    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<kml xmlns=\"http://www.opengis.net/kml/2.2\"><Document>\n");
            for (GeoPath path : paths) {
                String shape = path.places().size() > 1 ? "LineString" : "Point";
                out.write("<Placemark><name>Map " + path.number() + "</name>" + description + "<" + shape
                        + "><coordinates>\n");
                for (GeoPoint place : path.places()) {
                    out.write(GeoPath.coordinates(place) + "\n");
                }
                out.write("</coordinates></" + shape + "></Placemark>\n");
            }
            out.write("</Document></kml>\n");
        });
    }
}
