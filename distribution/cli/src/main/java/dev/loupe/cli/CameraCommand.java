package dev.loupe.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.loupe.api.input.Calibration;
import dev.loupe.runtime.Loupe;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "camera", description = "Print a calibration file as Loupe's camera JSON, or as a rig.json.")
final class CameraCommand extends PluginCommand {
    @Parameters(paramLabel = "FILE", description = "The calibration; FILE#NAME picks one of several cameras.")
    private Path file = Path.of("");

    @Option(names = "--rig", description = "Print all of the file's cameras, as a rig.json.")
    private boolean rig;

    @Override
    int call(Loupe loupe) throws IOException {
        Calibration calibration = loupe.readCalibration(file);
        calibration.notices().forEach(err()::println);
        ObjectNode all = new ObjectMapper().valueToTree(calibration.values());
        JsonNode cameras = all.path("cameras");
        ObjectNode first = cameras.path(0) instanceof ObjectNode member ? member.deepCopy() : all;
        JsonNode width = first.path("width");
        JsonNode height = first.path("height");
        if (width.isNumber() && height.isNumber()) {
            loupe.camera(calibration, width.asInt(), height.asInt(), err()::println);
        } else {
            // Any size that holds the principal point shows whether the rest is a camera.
            loupe.camera(calibration, sideAround(first.path("cx")), sideAround(first.path("cy")), aboutThatSize -> {});
            err().println(file + " states no image size, so it takes that of the frames");
        }
        if (!rig && cameras.size() > 1) {
            String names = String.join(", ", cameras.findValuesAsText("name"));
            err().println(file + " has the cameras " + names
                    + ": this is the first. FILE#NAME picks another, and --rig prints all");
        }
        out().println((rig ? all : first.remove(List.of("name", "rigFromCamera"))).toPrettyString());
        return ExitStatus.DONE;
    }

    private static int sideAround(JsonNode centre) {
        return (int) Math.max(2, 2 * centre.asDouble(500) + 1);
    }
}
