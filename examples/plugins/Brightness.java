package example;

import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.math.Pose;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.output.OutputFolder;
import dev.loupe.api.output.PostProcessor;
import dev.loupe.api.plugin.Part;
import dev.loupe.api.plugin.Subcommand;
import dev.loupe.opencv.Images;
import dev.loupe.opencv.Mats;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.NullMarked;
import org.opencv.core.Core;
import org.opencv.core.Mat;

/**
 * A post-processor that reads the footage again, and a command that runs it.
 *
 * <pre>loupe brightness walk.mp4 out --plugins Brightness.java</pre>
 */
@NullMarked
final class Brightness {
    private static final String NAME = "brightness";

    private Brightness() {}

    @Part(name = NAME, doc = "brightness.csv: the place and the mean grey value of each frame of the largest map.")
    static final class Survey implements PostProcessor {
        @Override
        public void process(Input input, OutputFolder folder) throws IOException {
            Map<Integer, Pose> poses = new HashMap<>();
            input.result().frames().stream()
                    .filter(frame -> frame.map() == 1)
                    .forEach(frame ->
                            poses.put(frame.index(), frame.worldFromCamera().orElseThrow()));
            try (FrameSource footage =
                    input.openFootage().orElseThrow(() -> new InputException("the footage cannot be read again"))) {
                folder.writeText("brightness.csv", out -> {
                    out.write("frame,x,y,z,grey\n");
                    for (Optional<Frame> next = footage.nextReadable(warning -> {});
                            next.isPresent();
                            next = footage.nextReadable(warning -> {})) {
                        Pose pose = poses.get(next.get().index());
                        out.write(pose == null ? "" : row(next.get(), pose.translation()));
                    }
                });
            }
        }

        private static String row(Frame frame, Vec3 place) {
            try (Mats mats = new Mats()) {
                Mat picture = Images.view(frame.image(), mats);
                return String.format(
                        Locale.ROOT,
                        "%d,%.4f,%.4f,%.4f,%.1f\n",
                        frame.index(),
                        place.x(),
                        place.y(),
                        place.z(),
                        Core.mean(picture).val[0]);
            }
        }
    }

    @Part(name = NAME, doc = "Maps an input, and surveys its light.")
    static final class Command implements Subcommand {
        private static final String USAGE = "usage: loupe brightness INPUT DIR";

        @Override
        public int run(List<String> arguments, Context context) {
            if (arguments.contains("--help")) {
                context.out().println(USAGE);
                return 0;
            }
            if (arguments.size() != 2) {
                throw new InputException("cannot use " + arguments + "; " + USAGE);
            }
            return context.loupe("run", arguments.get(0), "--out", arguments.get(1), "--set", "postProcessors=" + NAME);
        }
    }
}
