package dev.loupe.runtime.internal.io;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.CalibrationFormat;
import dev.loupe.api.input.InputException;
import dev.loupe.api.input.TextFile;
import dev.loupe.runtime.internal.config.Json;
import dev.loupe.runtime.internal.config.Location;
import dev.loupe.runtime.internal.config.Names;
import dev.loupe.runtime.internal.config.PartBinder;
import dev.loupe.runtime.internal.plugin.Catalog;
import dev.loupe.runtime.internal.plugin.ExtensionPoint;
import dev.loupe.runtime.internal.run.Assembly;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** From a calibration file to a camera model. */
public record Cameras(Catalog catalog) {
    private static final int MAX_MEGABYTES = 16;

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
        if (!names.contains(wanted) || !(all.values().get("cameras") instanceof List<?> cameras)) {
            throw new InputException(all.origin() + " has no camera '" + wanted + "'"
                    + (names.isEmpty() ? ", only one without a name" : Names.suggest(wanted, names)));
        }
        return new Calibration(all.origin(), Map.of("cameras", List.of(cameras.get(names.indexOf(wanted)))));
    }

    private Calibration readFile(Path path) {
        TextFile file = TextFile.read(path, MAX_MEGABYTES);
        if (file.lines().isEmpty()) {
            throw new InputException(path + ": the calibration file is empty");
        }
        return formats()
                .flatMap(format -> format.read(file).stream())
                .findFirst()
                .orElseThrow(() ->
                        new InputException(path + ": not a calibration that an installed plugin reads. They read:"
                                + catalog.parts(ExtensionPoint.CALIBRATION).stream()
                                        .map(type -> "\n  " + type.declared().doc())
                                        .collect(Collectors.joining())
                                + catalog.brokenPluginsNote()));
    }

    /** A file with a calibration's usual name, in the input's own folder or the one that holds the input. */
    public Optional<Path> findBeside(Path input) {
        Path absolute = input.toAbsolutePath().normalize();
        List<String> names =
                formats().flatMap(format -> format.usualNames().stream()).toList();
        return Stream.of(absolute, absolute.resolveSibling(""))
                .flatMap(folder -> names.stream().map(folder::resolve))
                .filter(Files::isRegularFile)
                .findFirst();
    }

    public CameraModel first(Calibration calibration, int width, int height) {
        return create(CameraEntry.allOf(calibration).get(0).lens(), width, height);
    }

    CameraModel create(Calibration calibration, int width, int height) {
        ObjectNode json = Json.objectOf(calibration.values());
        if (!json.has("width") && !json.has("height")) {
            json.put("width", width).put("height", height);
        }
        if (!json.has("model")) {
            throw Location.root(calibration.origin()).error("a camera needs a \"model\", such as \"pinhole\"");
        }
        CameraModel camera = Assembly.standalone(
                CameraModel.class,
                new PartBinder(catalog).bind(ExtensionPoint.CAMERA, json, "model", calibration.origin()));
        if (camera.width() != width || camera.height() != height) {
            throw new InputException(calibration.origin() + ": the calibration is for " + camera.width() + "x"
                    + camera.height() + " images, but the frames are " + width + "x" + height);
        }
        return camera;
    }

    private Stream<CalibrationFormat> formats() {
        PartBinder binder = new PartBinder(catalog);
        return catalog.parts(ExtensionPoint.CALIBRATION).stream()
                .map(type -> Assembly.standalone(CalibrationFormat.class, binder.defaults(type)));
    }
}
