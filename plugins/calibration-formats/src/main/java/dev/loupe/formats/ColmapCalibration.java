package dev.loupe.formats;

import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.plugin.Part;
import dev.loupe.toolkit.calibration.CalibrationBuilder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;

@Part(name = "colmap", doc = "COLMAP's cameras.txt and cameras.bin.")
final class ColmapCalibration extends CameraFormat {
    private static final int MAX_MEGABYTES = 16;

    /** In the order of COLMAP's numbers: each with its model here, its focal lengths, and all its parameters. */
    private enum Model {
        SIMPLE_PINHOLE("pinhole", 1, 3),
        PINHOLE("pinhole", 2, 4),
        SIMPLE_RADIAL("pinhole", 1, 4),
        RADIAL("pinhole", 1, 5),
        OPENCV("pinhole", 2, 8),
        OPENCV_FISHEYE("fisheye", 2, 8),
        FULL_OPENCV("pinhole", 2, 12),
        FOV("fov", 2, 5),
        SIMPLE_RADIAL_FISHEYE("fisheye", 1, 4),
        RADIAL_FISHEYE("fisheye", 1, 5),
        THIN_PRISM_FISHEYE("", 2, 12),
        RAD_TAN_THIN_PRISM_FISHEYE("", 2, 16),
        SIMPLE_DIVISION("pinhole", 1, 4),
        DIVISION("pinhole", 2, 5),
        SIMPLE_FISHEYE("fisheye", 1, 3),
        FISHEYE("fisheye", 2, 4),
        EUCM("pinhole", 2, 6),
        EQUIRECTANGULAR("equirectangular", 0, 2);

        private final String ours;
        private final int focals;
        private final int count;

        Model(String ours, int focals, int count) {
            this.ours = ours;
            this.focals = focals;
            this.count = count;
        }
    }

    ColmapCalibration() {
        super(file -> !file.rows().isEmpty() && isCamera(file.rows().get(0)), "cameras.txt", "cameras.bin");
    }

    @Override
    void addCameras(TextFile file, CameraList cameras) {
        for (TextFile.Line row : file.rows()) {
            if (!isCamera(row)) {
                throw row.error("expected CAMERA_ID MODEL WIDTH HEIGHT and the model's numbers");
            }
            cameras.add(row.fields().get(0), () -> {
                String where = file.name() + ", line " + row.number();
                Model model = supported(where, row.fields().get(1));
                TextFile.Line numbers = row.afterWord().afterWord();
                return lens(where, model, numbers.numbers(2 + model.count, model + " with its width and height"));
            });
        }
    }

    private static boolean isCamera(TextFile.Line row) {
        List<String> fields = row.fields();
        return fields.size() > 2
                && fields.get(0).matches("\\d+")
                && fields.get(1).matches("[A-Z_]{3,}");
    }

    /** A count, then for each camera its id, its model, its size and its parameters. */
    @Override
    public Optional<Calibration> readBinary(Path file) {
        ByteBuffer bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = ByteBuffer.wrap(in.readNBytes(MAX_MEGABYTES << 20)).order(ByteOrder.LITTLE_ENDIAN);
        } catch (IOException e) {
            throw InputException.of(file, e);
        }
        if (bytes.limit() < 32
                || bytes.limit() == MAX_MEGABYTES << 20
                || !LongStream.of(bytes.getLong(0), bytes.getLong(16), bytes.getLong(24))
                        .allMatch(n -> n > 0 && n < 1 << 20)) {
            return Optional.empty();
        }
        CameraList cameras = new CameraList();
        try {
            for (long left = bytes.getLong(); left > 0; left--) {
                addNext(file, bytes, cameras);
            }
        } catch (BufferUnderflowException e) {
            throw new InputException(file + ": COLMAP's list of cameras is cut short", e);
        }
        if (bytes.hasRemaining()) {
            throw new InputException(file + ": " + bytes.remaining() + " bytes follow the last of COLMAP's cameras");
        }
        return cameras.found(file.toString());
    }

    private static void addNext(Path file, ByteBuffer bytes, CameraList cameras) {
        String id = Integer.toUnsignedString(bytes.getInt());
        String where = file + ", camera " + id;
        int number = bytes.getInt();
        if (number < 0 || number >= Model.values().length) {
            throw new InputException(where + ": COLMAP's model " + number
                    + " is unknown, so the cameras cannot be told apart; convert the model to text");
        }
        Model model = Model.values()[number];
        double[] numbers = new double[2 + model.count];
        Arrays.setAll(numbers, i -> i < 2 ? (double) bytes.getLong() : bytes.getDouble());
        if (!Arrays.stream(numbers).allMatch(Double::isFinite)) {
            throw new InputException(where + ": a parameter is not a finite number");
        }
        cameras.add(id, () -> lens(where, supported(where, model.name()), numbers));
    }

    private static Model supported(String where, String name) {
        List<String> known = Stream.of(Model.values())
                .filter(model -> !model.ours.isEmpty())
                .map(Model::name)
                .toList();
        if (!known.contains(name)) {
            throw new InputException(
                    where + ": the model " + name + " is not supported; these are: " + String.join(", ", known));
        }
        return Model.valueOf(name);
    }

    /** The numbers are the width, the height and the model's parameters. */
    private static CalibrationBuilder lens(String where, Model model, double[] n) {
        // With no distortion, the field-of-view model is a pinhole.
        boolean plain = model == Model.FOV && n[n.length - 1] == 0;
        CalibrationBuilder lens = new CalibrationBuilder(where, plain ? "pinhole" : model.ours).size(n[0], n[1]);
        if (model.focals == 0) {
            return lens;
        }
        int extra = 4 + model.focals;
        lens.focal(n[2], n[extra - 3], n[extra - 2], n[extra - 1]).fromCorner();
        return switch (model) {
            case FOV -> plain ? lens : lens.with("omega", n[extra]);
            case SIMPLE_DIVISION, DIVISION -> RadialFit.division(lens, n[extra]);
            case EUCM -> RadialFit.extendedUnified(lens, n[extra], n[extra + 1]);
            default ->
                extra == n.length ? lens : lens.distortion(Arrays.copyOfRange(n, extra, Math.max(extra + 4, n.length)));
        };
    }
}
