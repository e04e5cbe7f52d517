package dev.loupe.runtime.internal;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Frame;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.InputFormat;
import dev.loupe.api.math.Vec3;
import dev.loupe.api.plugin.Option;
import dev.loupe.api.plugin.Part;
import dev.loupe.runtime.PluginInfo;
import dev.loupe.runtime.internal.footage.FootageRequest;
import dev.loupe.runtime.internal.plugin.Catalog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** A format and a lens that need no plugin. */
public final class FakeInputs {
    private FakeInputs() {}

    /** The fakes, and then some more parts. */
    public static Catalog catalog(Class<?>... more) {
        Catalog catalog = new Catalog();
        catalog.add(
                new PluginInfo("fakes", "1", "", Path.of(""), Optional.empty()),
                List.of(() -> Stream.concat(Stream.of(Clips.class, Lens.class), Stream.of(more))
                        .toList()),
                Map.of(),
                Optional.empty());
        return catalog;
    }

    /** With a fixed field of view, on three threads. */
    public static FootageRequest request(int first, boolean autoMask) {
        FootageRequest request = new FootageRequest();
        request.fieldOfView = OptionalDouble.of(70);
        request.fixCamera = true;
        request.first = first;
        request.masksFixedParts = autoMask;
        request.threads = 3;
        return request;
    }

    /** Writes a clip of ten frames a second, whose grey values count up from {@code firstGrey}. */
    public static String clip(Path file, int width, int height, int count, int firstGrey) throws IOException {
        return Files.writeString(file, width + " " + height + " " + count + " " + firstGrey)
                .toString();
    }

    @Part(name = "clips", doc = "")
    static final class Clips implements InputFormat {
        @Override
        public Fit fit(Path input) {
            return Fit.EXACT;
        }

        @Override
        public FrameSource open(Path input, Settings settings) {
            try {
                return new Clip(
                        Stream.of(Files.readString(input).split(" "))
                                .mapToInt(Integer::parseInt)
                                .toArray(),
                        settings.threads());
            } catch (IOException e) {
                throw InputException.of(input, e);
            }
        }
    }

    private static final class Clip implements FrameSource {
        private final int[] header;
        private final int threads;
        private int next;

        Clip(int[] header, int threads) {
            this.header = header;
            this.threads = threads;
        }

        @Override
        public int width() {
            return header[0];
        }

        @Override
        public int height() {
            return header[1];
        }

        @Override
        public OptionalInt frameCount() {
            return OptionalInt.of(header[2]);
        }

        @Override
        public Optional<Frame> next() {
            if (next == header[2]) {
                return Optional.empty();
            }
            byte[] grey = new byte[width() * height()];
            Arrays.fill(grey, (byte) (header[3] + next));
            return Optional.of(new Frame(next, next++ / 10.0, Image.of(grey, width(), height())));
        }

        @Override
        public List<String> warnings() {
            return List.of(threads + " threads");
        }

        @Override
        public void close() {}
    }

    record LensOptions(
            @Option(doc = "") int width,
            @Option(doc = "") int height,
            @Option(doc = "") double fx,
            @Option(doc = "") double fy,
            @Option(doc = "") double cx,
            @Option(doc = "") double cy,
            @Option(value = "[0, 0, 0, 0]", doc = "") List<Double> distortion,
            @Option(value = "false", doc = "") boolean tangential) {}

    /** Its third and fourth coefficients are tangential or radial, under the one name. */
    @Part(name = "pinhole", doc = "")
    record Lens(LensOptions options) implements CameraModel {
        @Override
        public int width() {
            return options.width();
        }

        @Override
        public int height() {
            return options.height();
        }

        @Override
        public Vec3 unproject(double column, double row) {
            double x = (column - options.cx()) / options.fx();
            double y = (row - options.cy()) / options.fy();
            double r2 = x * x + y * y;
            double a = options.distortion().get(2);
            double b = options.distortion().get(3);
            return options.tangential()
                    ? new Vec3(x + 2 * a * x * y + b * (r2 + 2 * x * x), y + a * (r2 + 2 * y * y) + 2 * b * x * y, 1)
                            .unit()
                    : new Vec3(x, y, 1 + a * r2 + b * r2 * r2).unit();
        }

        @Override
        public boolean project(Vec3 pointInCamera, double[] pixel) {
            throw new UnsupportedOperationException("opening footage projects nothing");
        }
    }
}
