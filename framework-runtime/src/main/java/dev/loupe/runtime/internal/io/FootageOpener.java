package dev.loupe.runtime.internal.io;

import dev.loupe.api.camera.Rig;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.internal.plugin.Catalog;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Pairs one input with its calibration and masks: as a rig if the input has folders named after a rig's cameras. */
public final class FootageOpener {
    private static final int SMALLEST_SIDE = 32;

    private final Inputs inputs;
    private final Cameras cameras;
    private final FootageRequest request;
    private final Consumer<String> notices;
    private final List<String> doubts = new ArrayList<>();
    private final List<FrameSource> opened = new ArrayList<>();

    public FootageOpener(Catalog catalog, FootageRequest request, Consumer<String> notices) {
        inputs = new Inputs(catalog);
        cameras = new Cameras(catalog);
        this.request = request;
        this.notices = notices;
    }

    public Footage open(String input) {
        try {
            Footage whole =
                    calibration(input).map(found -> calibrated(input, found)).orElseGet(() -> uncalibrated(input));
            return new Footage(new ChosenFrames(whole.frames(), request, doubts), whole.camera());
        } catch (RuntimeException e) {
            opened.forEach(FrameSource::close);
            throw e;
        }
    }

    private Optional<Calibration> calibration(String input) {
        if (request.calibration().isPresent() || request.fieldOfView().isPresent()) {
            return request.calibration();
        }
        Optional<Path> found = Inputs.pathOf(input).filter(Files::exists).flatMap(cameras::findBeside);
        found.ifPresent(file -> notices.accept("using the calibration " + file));
        return found.map(cameras::read);
    }

    private Footage uncalibrated(String input) {
        // What is wrong with the input itself comes first.
        FrameSource source = source(input);
        double degrees = request.fieldOfView()
                .orElseThrow(
                        () -> new InputException(
                                "there is no calibration beside the input: name one with --camera FILE, make"
                                        + " one from a chessboard with 'loupe calibrate', or give the horizontal field of view with --fov DEGREES"));
        Calibration ideal = Calibration.ofFieldOfView(source.width(), source.height(), degrees);
        return prepared(source, cameras.create(ideal), Optional.empty(), false);
    }

    private Footage calibrated(String input, Calibration calibration) {
        doubts.addAll(calibration.notices());
        List<CameraEntry> all = CameraEntry.allOf(calibration);
        Optional<Path> folder = Inputs.pathOf(input);
        List<CameraEntry> present = all.stream()
                .filter(entry -> !entry.name().isEmpty()
                        && folder.filter(path -> Files.isDirectory(path.resolve(entry.name())))
                                .isPresent())
                .toList();
        if (present.isEmpty()) {
            if (all.size() > 1) {
                notices.accept(calibration.origin() + " has the cameras " + names(all)
                        + ": using the first. --camera FILE#NAME picks another");
            }
            return single(input, all.get(0), all, false);
        }
        if (all.size() == 1
                || all.stream().allMatch(entry -> entry.rigFromCamera().isEmpty())) {
            if (all.size() > 1) {
                notices.accept(calibration.origin() + " gives no camera a rigFromCamera, so this is no rig: using "
                        + present.get(0).name());
            }
            return single(folder.orElseThrow().resolve(present.get(0).name()).toString(), present.get(0), all, false);
        }
        if (present.size() < all.size()) {
            notices.accept(input + " has a folder only for " + names(present) + " of the cameras " + names(all));
        }
        return rig(folder.orElseThrow(), present);
    }

    private static String names(List<CameraEntry> entries) {
        return entries.stream().map(CameraEntry::name).collect(Collectors.joining(", "));
    }

    private FrameSource source(String input) {
        FrameSource source = inputs.open(input, request.framesPerSecond());
        opened.add(source);
        return source;
    }

    private Footage single(String input, CameraEntry entry, List<CameraEntry> others, boolean inRig) {
        FrameSource source = source(input);
        try {
            CalibratedCamera camera = new CameraFit(cameras, notices, doubts::add)
                    .fit(entry.lens(), source.width(), source.height(), source.quarterTurns());
            return prepared(source, CameraFit.usable(camera), entry.mask(), inRig);
        } catch (InputException e) {
            throw others.stream()
                    .filter(other -> !entry.hasSize(source) && other.hasSize(source))
                    .findFirst()
                    .map(other -> new InputException(
                            e.getMessage() + ". This one has the frames' size: --camera "
                                    + other.lens().origin(),
                            e))
                    .orElse(e);
        }
    }

    /** Puts on the masks, then reduces the size. */
    private Footage prepared(FrameSource source, CalibratedCamera camera, Optional<Path> ownMask, boolean inRig) {
        FrameSource frames = source;
        for (Path mask :
                Stream.concat(ownMask.stream(), request.mask().stream()).toList()) {
            frames = MaskedSource.of(frames, mask, inputs, inRig);
            opened.set(opened.size() - 1, frames);
        }
        int factor = request.reduction().orElse(inRig ? 1 : ReducedSource.usualFactor(camera));
        FrameSource reduced = new ReducedSource(frames, factor);
        String size = reduced.width() + "x" + reduced.height();
        if (Math.min(reduced.width(), reduced.height()) < SMALLEST_SIDE) {
            throw new InputException(
                    "frames of " + size + " are too small to track; each side needs " + SMALLEST_SIDE + " pixels");
        }
        if (factor == 1) {
            return new Footage(frames, camera);
        }
        if (request.reduction().isEmpty()) {
            notices.accept(
                    "working at " + size + "; --reduce 1 keeps the full " + source.width() + "x" + source.height());
        }
        return new Footage(
                reduced, new CameraChange(cameras, camera).resized(reduced.width(), reduced.height(), factor, factor));
    }

    private Footage rig(Path input, List<CameraEntry> entries) {
        List<Path> folders =
                entries.stream().map(entry -> input.resolve(entry.name())).toList();
        List<Rig.Member> members = new ArrayList<>();
        List<FrameSource> sources = new ArrayList<>();
        for (CameraEntry entry : entries) {
            Footage own = single(folders.get(members.size()).toString(), entry, List.of(), true);
            sources.add(own.frames());
            members.add(new Rig.Member(
                    entry.name(),
                    own.camera(),
                    entry.rigFromCamera()
                            .orElseThrow(() -> new InputException(
                                    entry.lens().origin() + ": a rig's camera needs \"rigFromCamera\""))));
        }
        RigSource.requireInStep(folders, sources);
        Rig rig = new Rig(members);
        return new Footage(new RigSource(rig, sources), rig);
    }
}
