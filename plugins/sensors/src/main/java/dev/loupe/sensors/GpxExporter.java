package dev.loupe.sensors;

import dev.loupe.api.output.Decimals;
import dev.loupe.api.output.Exporter;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.telemetry.GeoPoint;
import java.io.IOException;
import java.util.List;

/** GPX 1.1. */
@Part(name = "gpx", doc = "trajectory.gpx, a track for each map that GPS has placed.")
public final class GpxExporter implements Exporter {
    public GpxExporter() {}

    @Override
    public void export(RunResult result, OutputFolder folder) throws IOException {
        List<GeoPath> paths = GeoPath.required(result);
        String description = GeoPath.grade(result, "<desc>Loupe's verdict: %s</desc>");
        folder.writeText("trajectory.gpx", out -> {
            out.write(
                    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<gpx version=\"1.1\" creator=\"Loupe\" xmlns=\"http://www.topografix.com/GPX/1/1\">\n");
            for (GeoPath path : paths) {
                out.write("<trk><name>Map " + path.number() + "</name>" + description + "<trkseg>\n");
                for (GeoPoint place : path.places()) {
                    out.write("<trkpt lat=\"" + GeoPath.degrees(place.latitude()) + "\" lon=\""
                            + GeoPath.degrees(place.longitude()) + "\"><ele>" + Decimals.fixed(place.altitude(), 3)
                            + "</ele></trkpt>\n");
                }
                out.write("</trkseg></trk>\n");
            }
            out.write("</gpx>\n");
        });
    }
}
