package dev.loupe.cli;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

final class Overrides {
    @Option(
            names = "--set",
            paramLabel = "PATH=VALUE",
            description = "Change the pipeline: optimizer=ejml, detector.threshold=15; repeatable.")
    private List<String> assignments = new ArrayList<>();

    List<String> assignments() {
        return assignments;
    }
}
