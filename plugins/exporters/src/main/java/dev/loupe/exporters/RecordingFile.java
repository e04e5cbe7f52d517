package dev.loupe.exporters;

import com.fasterxml.jackson.databind.JsonNode;
import dev.loupe.api.output.FrameResult;
import dev.loupe.api.output.RecordingResult;
import dev.loupe.api.output.RunResult;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * One recording's trajectory in one map of a merged result.
 *
 * @param recording its place among the recordings, from 1
 */
record RecordingFile(int recording, String name, int map, List<FrameResult> frames, String file) {
    private static final Pattern FILE = Pattern.compile("trajectories/\\d+-[\\w-]*\\.tum");
    private static final int MAX_NAME_LENGTH = 60;

    /** A recording's largest share has the plain name. */
    static List<RecordingFile> allOf(RunResult result) {
        List<RecordingFile> files = new ArrayList<>();
        for (int n = 1; n <= result.recordings().size(); n++) {
            RecordingResult recording = result.recordings().get(n - 1);
            String bare = recording.name().replaceFirst("\\.\\w{1,5}$", "");
            String words = bare.replaceAll("\\W+", "-").replaceAll("^-|-$", "");
            String stem = "trajectories/" + n + "-" + words.substring(Math.max(0, words.length() - MAX_NAME_LENGTH));
            List<List<FrameResult>> shares = recording.frames().stream()
                    .filter(frame -> frame.map() > 0)
                    .collect(Collectors.groupingBy(FrameResult::map, TreeMap::new, Collectors.toList()))
                    .values()
                    .stream()
                    .sorted(Comparator.comparingInt(frames -> -frames.size()))
                    .toList();
            for (List<FrameResult> share : shares) {
                int map = share.get(0).map();
                String file = stem + (map == shares.get(0).get(0).map() ? "" : "-map" + map) + ".tum";
                files.add(new RecordingFile(n, recording.name(), map, share, file));
            }
        }
        return files;
    }

    /** Those that an earlier result in a folder lists in its summary. */
    static List<String> earlierIn(Path folder) {
        try {
            JsonNode summary =
                    SummaryExporter.JSON.readTree(folder.resolve("summary.json").toFile());
            return summary.path("recordings").findValuesAsText("trajectory").stream()
                    .filter(FILE.asMatchPredicate())
                    .toList();
        } catch (IOException noEarlierResult) {
            return List.of();
        }
    }
}
