package dev.loupe.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.loupe.api.input.Calibration;
import dev.loupe.runtime.Loupe;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code loupe camera}. */
@Command(name = "camera", description = "Print a calibration file as Loupe's camera JSON, or as a rig.json.")
final class CameraCommand extends PluginCommand {
    @Parameters(paramLabel = "FILE", description = "The calibration; FILE#NAME picks one of several cameras.")
    private Path file = Path.of("");

    @Override
    int call(Loupe loupe) throws IOException {
        Calibration calibration = loupe.readCalibration(file);
        calibration.notices().forEach(err()::println);
        Object printed = calibration.values();
        if (calibration.values().get("cameras") instanceof List<?> cameras
                && cameras.size() == 1
                && cameras.get(0) instanceof Map<?, ?> only) {
            Map<Object, Object> lens = new LinkedHashMap<>(only);
            lens.keySet().removeAll(Set.of("name", "rigFromCamera"));
            printed = lens;
        }
        out().println(new ObjectMapper().writerWithDefaultPrettyPrinter().writeValueAsString(printed));
        return ExitStatus.DONE;
    }
}
