package dev.loupe.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.loupe.api.telemetry.GeoPoint;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.eval.Score;
import dev.loupe.cli.eval.Trajectory;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;

/** The files of a run. */
public record Results(Path folder) {
    public JsonNode summary() throws IOException {
        return new ObjectMapper().readTree(folder.resolve("summary.json").toFile());
    }

    public List<String> lines(String name) throws IOException {
        return Files.readAllLines(folder.resolve(name));
    }

    /** A column of numbers in frames.csv. */
    public List<Double> column(String name) throws IOException {
        List<String> rows = lines("frames.csv");
        int column = List.of(rows.get(0).split(",")).indexOf(name);
        return rows.stream()
                .skip(1)
                .map(row -> Double.valueOf(row.split(",")[column]))
                .toList();
    }

    public Map<Figure, Double> score(Path truth) {
        return Score.of(Trajectory.read(truth), Trajectory.read(folder.resolve("trajectory.tum")));
    }

    public Trajectory trajectory() {
        return Trajectory.read(folder.resolve("trajectory.tum"));
    }

    public GeoPoint origin() throws IOException {
        JsonNode origin = summary().required("origin");
        return new GeoPoint(
                origin.required("latitude").asDouble(),
                origin.required("longitude").asDouble(),
                origin.required("altitude").asDouble());
    }

    /** The positions of one feature of trajectory.geojson. */
    public List<GeoPoint> places(int feature) throws IOException {
        return new ObjectMapper()
                .readTree(folder.resolve("trajectory.geojson").toFile())
                .requiredAt("/features/" + feature + "/geometry/coordinates")
                .valueStream()
                .map(at -> new GeoPoint(
                        at.get(1).asDouble(), at.get(0).asDouble(), at.get(2).asDouble()))
                .toList();
    }

    /** The rows of a CSV file, by its columns' names. */
    public List<Map<String, String>> table(String name) throws IOException {
        return CSVFormat.DEFAULT
                .builder()
                .setHeader()
                .get()
                .parse(new StringReader(Files.readString(folder.resolve(name))))
                .stream()
                .map(CSVRecord::toMap)
                .toList();
    }
}
