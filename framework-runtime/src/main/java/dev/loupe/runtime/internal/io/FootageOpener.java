package dev.loupe.runtime.internal.io;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.Rig;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.Image;
import dev.loupe.api.input.InputException;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.internal.plugin.Catalog;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Pairs an input with its calibration: as a rig if the input has a folder for two or more of the cameras. */
public record FootageOpener(Catalog catalog, double framesPerSecond, Consumer<String> notices) {
    public Footage open(Path input, Calibration calibration) {
        calibration.notices().forEach(notices);
        List<CameraEntry> all = CameraEntry.allOf(calibration);
        List<CameraEntry> present = all.stream()
                .filter(entry -> !entry.name().isEmpty() && Files.isDirectory(input.resolve(entry.name())))
                .toList();
        List<FrameSource> opened = new ArrayList<>();
        try {
            if (present.isEmpty()) {
                if (all.size() > 1) {
                    notices.accept(calibration.origin() + " has the cameras " + names(all) + ", and " + input
                            + " no folder of those names: using the first. --camera FILE#NAME picks another");
                }
                return single(input, all.get(0), opened);
            }
            if (present.size() < all.size()) {
                notices.accept(input + " has a folder only for " + names(present) + " of the cameras " + names(all));
            }
            return all.size() == 1
                    ? single(input.resolve(all.get(0).name()), all.get(0), opened)
                    : rig(input, present, opened);
        } catch (RuntimeException e) {
            opened.forEach(FrameSource::close);
            throw e;
        }
    }

    private static String names(List<CameraEntry> entries) {
        return entries.stream().map(CameraEntry::name).collect(Collectors.joining(", "));
    }

    private Footage single(Path input, CameraEntry entry, List<FrameSource> opened) {
        CameraModel camera = openCamera(input, entry, opened);
        FrameSource frames = opened.get(0);
        return new Footage(entry.mask().isEmpty() ? frames : new MaskedSource(frames, mask(entry, camera)), camera);
    }

    private Footage rig(Path input, List<CameraEntry> entries, List<FrameSource> opened) {
        List<Path> folders =
                entries.stream().map(entry -> input.resolve(entry.name())).toList();
        List<Rig.Member> members = new ArrayList<>();
        List<Image> masks = new ArrayList<>();
        for (CameraEntry entry : entries) {
            CameraModel camera = openCamera(folders.get(members.size()), entry, opened);
            members.add(new Rig.Member(
                    entry.name(),
                    camera,
                    entry.rigFromCamera()
                            .orElseThrow(() -> new InputException(
                                    entry.lens().origin() + ": a rig's camera needs \"rigFromCamera\""))));
            masks.add(mask(entry, camera));
        }
        RigSource.requireInStep(folders, opened);
        Rig rig = new Rig(members);
        return new Footage(new MaskedSource(new RigSource(rig, List.copyOf(opened)), rig.stack(masks)), rig);
    }

    private CameraModel openCamera(Path input, CameraEntry entry, List<FrameSource> opened) {
        FrameSource source = new Inputs(catalog).open(input, framesPerSecond);
        opened.add(source);
        return new Cameras(catalog).create(entry.lens(), source.width(), source.height());
    }

    /** All white for a camera that has none. */
    private Image mask(CameraEntry entry, CameraModel camera) {
        if (entry.mask().isEmpty()) {
            byte[] white = new byte[camera.width() * camera.height()];
            Arrays.fill(white, (byte) 255);
            return Image.of(white, camera.width(), camera.height());
        }
        Path file = entry.mask().get();
        try (FrameSource source = new Inputs(catalog).open(file, 1)) {
            if (source.width() != camera.width() || source.height() != camera.height()) {
                throw new InputException(
                        file + ": the mask is " + source.width() + "x" + source.height() + ", but the images of "
                                + entry.lens().origin() + " are " + camera.width() + "x" + camera.height());
            }
            return source.next()
                    .orElseThrow(() -> new InputException(file + ": the mask has no image"))
                    .image();
        }
    }
}
