package dev.loupe.sensors;

import dev.loupe.api.output.Exporter;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.plugin.Part;
import java.io.IOException;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** RFC 7946. */
@Part(name = "geojson", doc = "trajectory.geojson, the path of each map that GPS has placed.")
public final class GeoJsonExporter implements Exporter {
    static final String NAME = "trajectory.geojson";

    public GeoJsonExporter() {}

    @Override
    public void export(RunResult result, OutputFolder folder) throws IOException {
        StringJoiner text = new StringJoiner(",\n", "{\"type\": \"FeatureCollection\", \"features\": [\n", "\n]}\n");
        String grade = GeoPath.grade(result, ", \"grade\": \"%s\"");
        GeoPath.required(result).forEach(path -> text.add(feature(path, grade)));
        folder.writeText(NAME, out -> out.write(text.toString()));
    }

    /** A line needs two positions. */
    private static String feature(GeoPath path, String properties) {
        String positions = path.places().stream()
                .map(place -> "[" + GeoPath.coordinates(place) + "]")
                .collect(Collectors.joining(",\n"));
        return "{\"type\": \"Feature\", \"properties\": {\"map\": " + path.number() + properties
                + "}, \"geometry\": {\"type\": "
                + (path.places().size() > 1
                        ? "\"LineString\", \"coordinates\": [\n" + positions + "\n]"
                        : "\"Point\", \"coordinates\": " + positions)
                + "}}";
    }
}
