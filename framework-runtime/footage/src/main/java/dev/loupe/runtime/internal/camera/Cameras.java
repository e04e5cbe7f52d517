package dev.loupe.runtime.internal.camera;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.Rig;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.CalibrationFormat;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.StoredShape;
import dev.loupe.api.input.TextFile;
import dev.loupe.api.math.Pose;
import dev.loupe.runtime.internal.config.Json;
import dev.loupe.runtime.internal.config.Location;
import dev.loupe.runtime.internal.config.Names;
import dev.loupe.runtime.internal.config.PartBinder;
import dev.loupe.runtime.internal.config.PartConfig;
import dev.loupe.runtime.internal.part.Standalone;
import dev.loupe.runtime.internal.plugin.Catalog;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** From a calibration file to a camera model. */
public record Cameras(Catalog catalog) {
    private static final int MAX_MEGABYTES = 16;
    private static final String REFUSED = "refused";

    /** {@code FILE#NAME}, where no file has that whole name, keeps only the named camera. */
    public Calibration read(Path path) {
        String name = String.valueOf(path.getFileName());
        int mark = name.lastIndexOf('#');
        if (mark <= 0 || Files.exists(path)) {
            return readFile(path);
        }
        Calibration all = readFile(path.resolveSibling(name.substring(0, mark)));
        List<String> names = CameraEntry.allOf(all).stream()
                .map(CameraEntry::name)
                .filter(known -> !known.isEmpty())
                .toList();
        String wanted = name.substring(mark + 1);
        int place = names.contains(wanted)
                ? names.indexOf(wanted)
                : names.stream().map(Cameras::number).toList().indexOf(number(wanted));
        if (place < 0 || !(all.values().get("cameras") instanceof List<?> cameras)) {
            throw new InputException(all.origin() + " has no camera '" + wanted + "'"
                    + (names.isEmpty() ? ", only one without a name" : Names.suggest(wanted, names)));
        }
        if (cameras.get(place) instanceof Map<?, ?> keys && keys.get(REFUSED) instanceof String reason) {
            throw new InputException(reason);
        }
        return new Calibration(all.origin(), Map.of("cameras", List.of(cameras.get(place))), all.notices());
    }

    /** So that {@code 2}, {@code cam2} and {@code image_02} all find {@code P2} or {@code 02}. */
    private static String number(String name) {
        return name.replaceFirst("^\\D*0*(\\d+)$", "$1");
    }

    private Calibration readFile(Path path) {
        TextFile file;
        try {
            file = TextFile.read(path, MAX_MEGABYTES);
        } catch (InputException noText) {
            if (!Files.isRegularFile(path)) {
                throw noText;
            }
            return formats()
                    .flatMap(format -> format.readBinary(path).stream())
                    .findFirst()
                    .orElseThrow(() -> noText);
        }
        if (file.lines().isEmpty()) {
            throw new InputException(path + ": the calibration file is empty");
        }
        Optional<Calibration> found =
                formats().flatMap(format -> format.read(file).stream()).findFirst();
        return found.orElseThrow(() -> new InputException(path + ": not a calibration that an installed plugin reads."
                + " They read:" + catalog.describe(ExtensionPoint.CALIBRATION)));
    }

    /** A file with a calibration's usual name, in the input's own folder or the one that holds the input. */
    public Optional<Path> findBeside(Path input) {
        Path absolute = input.toAbsolutePath().normalize();
        // Loupe's own files go first: a user puts one there to replace a dataset's.
        List<String> names = formats()
                .flatMap(format -> format.usualNames().stream())
                .sorted(Comparator.comparing(name -> !name.endsWith(".json")))
                .toList();
        return Stream.of(absolute, absolute.resolveSibling(""))
                .flatMap(folder -> names.stream().map(folder::resolve))
                .filter(Files::isRegularFile)
                .findFirst();
    }

    /** The calibration's first camera, for frames of this size. */
    public CameraModel first(Calibration calibration, int width, int height, Consumer<String> notices) {
        Presentation plain = new Presentation(new StoredShape(width, height, false), 0, width, height);
        CameraEntry entry = CameraEntry.allOf(calibration).get(0);
        // A crop may lie anywhere in its frames, and its principal point with it.
        Consumer<String> doubts = entry.crop().isPresent() ? doubt -> {} : notices;
        return new CameraFit(this, notices, doubts).fit(entry.lens(), plain);
    }

    /** For one camera whose size is stated. */
    public CalibratedCamera create(Calibration lens) {
        if (lens.values().get(REFUSED) instanceof String reason) {
            throw new InputException(reason + ". FILE#NAME picks another of the file's cameras");
        }
        Map<String, Object> keys = new LinkedHashMap<>(lens.values());
        keys.remove(CalibratedCamera.FOCAL_SIGMA);
        ObjectNode json = Json.objectOf(keys);
        if (!json.has("model")) {
            throw Location.root(lens.origin()).error("a camera needs a \"model\", such as \"pinhole\"");
        }
        PartConfig model = new PartBinder(catalog).bind(ExtensionPoint.CAMERA, json, "model", lens.origin());
        return new CalibratedCamera(
                Standalone.create(CameraModel.class, model, catalog.open()),
                new Calibration(lens.origin(), keys, lens.notices()),
                originOf(lens));
    }

    private static CameraOrigin originOf(Calibration lens) {
        Object stated = lens.values().get(CalibratedCamera.FOCAL_SIGMA);
        if (stated == null) {
            return CameraOrigin.GIVEN;
        }
        double sigma = lens.number(CalibratedCamera.FOCAL_SIGMA);
        if (!(sigma >= 0 && Double.isFinite(sigma) && lens.number("fx") > 0)) {
            throw new InputException(
                    lens.origin() + ": focalSigma must be a share of the focal length fx, such as 0.02, not " + stated);
        }
        return sigma > 0 ? CameraOrigin.of(CameraEstimate.Source.ESTIMATED, true, sigma) : CameraOrigin.GIVEN;
    }

    /** A camera or a rig whose sizes are stated. */
    public CameraModel whole(Calibration calibration) {
        List<CameraEntry> entries = CameraEntry.allOf(calibration);
        return entries.get(0).name().isEmpty()
                ? create(calibration)
                : new Rig(entries.stream()
                        .map(entry -> new Rig.Member(
                                entry.name(),
                                create(entry.lens()),
                                entry.rigFromCamera().orElse(Pose.IDENTITY)))
                        .toList());
    }

    private Stream<CalibrationFormat> formats() {

        return catalog.parts(ExtensionPoint.CALIBRATION).stream()
                .map(type -> Standalone.create(CalibrationFormat.class, type, catalog));
    }
}
