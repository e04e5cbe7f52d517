package dev.loupe.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.loupe.cli.eval.Figure;
import dev.loupe.cli.eval.Score;
import dev.loupe.cli.eval.Trajectory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The files of a run. */
record Results(Path folder) {
    JsonNode summary() throws IOException {
        return new ObjectMapper().readTree(folder.resolve("summary.json").toFile());
    }

    List<String> lines(String name) throws IOException {
        return Files.readAllLines(folder.resolve(name));
    }

    Map<Figure, Double> score(Path truth) {
        return Score.of(Trajectory.read(truth), Trajectory.read(folder.resolve("trajectory.tum")));
    }
}
