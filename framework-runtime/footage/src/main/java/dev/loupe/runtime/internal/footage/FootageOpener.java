package dev.loupe.runtime.internal.footage;

import dev.loupe.api.camera.Rig;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.FrameSource;
import dev.loupe.api.input.InputException;
import dev.loupe.api.math.Pose;
import dev.loupe.runtime.Footage;
import dev.loupe.runtime.internal.camera.CalibratedCamera;
import dev.loupe.runtime.internal.camera.CameraChange;
import dev.loupe.runtime.internal.camera.CameraEntry;
import dev.loupe.runtime.internal.camera.CameraFit;
import dev.loupe.runtime.internal.camera.Cameras;
import dev.loupe.runtime.internal.camera.Presentation;
import dev.loupe.runtime.internal.camera.StartingCamera;
import dev.loupe.runtime.internal.plugin.Catalog;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Pairs one input with its calibration and masks: as a rig if the input has folders named after a rig's cameras. */
public final class FootageOpener {
    private final Catalog catalog;
    private final Cameras cameras;
    private final FootageRequest request;
    private final Consumer<String> notices;
    private final List<String> doubts = new ArrayList<>();
    private final OpenedInput opened;
    private List<String> later = List.of();

    public FootageOpener(Catalog catalog, FootageRequest request, Consumer<String> notices) {
        this(catalog, request, notices, new OpenedInput(catalog, request, notices));
    }

    private FootageOpener(Catalog catalog, FootageRequest request, Consumer<String> notices, OpenedInput opened) {
        this.catalog = catalog;
        this.opened = opened;
        cameras = new Cameras(catalog);
        this.request = request;
        this.notices = notices;
    }

    public Footage open(List<String> chapters) {
        String input = chapters.get(0);
        later = chapters.subList(1, chapters.size());
        try {
            Footage whole =
                    calibration(input).map(found -> calibrated(input, found)).orElseGet(() -> uncalibrated(input));
            FrameSource chosen = opened.withoutBackground(new ChosenFrames(whole.frames(), request, doubts));
            if (request.masksFixedParts) {
                chosen = FrameFilters.autoMasked(chosen, whole.camera(), catalog, notices);
            }
            if (Inputs.pathOf(input).isEmpty() || chosen.isLive()) {
                return new Footage(chosen, whole.camera());
            }
            Supplier<FrameSource> again = () -> new FootageOpener(catalog, request, repeated -> {}, opened.anew())
                    .open(chapters)
                    .frames();
            return new Footage(new Replay.Reopenable(chosen, again, opened.origin()), whole.camera());
        } catch (RuntimeException e) {
            opened.closeAll();
            throw e;
        }
    }

    private Optional<Calibration> calibration(String input) {
        if (request.calibration.isPresent() || request.fieldOfView.isPresent() || !request.looksBeside) {
            return request.calibration;
        }
        Optional<Path> found = Inputs.pathOf(input).filter(Files::exists).flatMap(cameras::findBeside);
        found.ifPresent(file -> notices.accept("using the calibration " + file));
        return found.map(cameras::read);
    }

    private Footage uncalibrated(String input) {
        // What is wrong with the input itself comes first.
        FrameSource source = source(input, !request.fixCamera);
        Optional<Calibration> own =
                request.looksBeside && request.fieldOfView.isEmpty() ? source.calibration() : Optional.empty();
        if (own.isPresent()) {
            notices.accept("using the calibration " + own.get().origin());
            doubts.addAll(own.get().notices());
            return fitted(source, CameraEntry.allOf(own.get()).get(0), List.of(), false);
        }
        if (request.fixCamera && request.fieldOfView.isEmpty()) {
            throw new InputException(
                    "--fix-camera has nothing to hold: there is no calibration beside the input, so give --fov DEGREES or --camera FILE");
        }
        StartingCamera start = new StartingCamera(cameras, request.fieldOfView, request.fixCamera, notices);
        Layout found = opened.layoutOf(source, start.allowsCrop(source));
        if (found instanceof Layout.Cropped cropped) {
            notices.accept(cropped.notice());
            return opened.prepared(source, start.of(source, cropped.crop()), Optional.empty(), false);
        }
        if (found instanceof Layout.BackToBack pair) {
            notices.accept(
                    "the input has two image circles that meet at their rims, so it is a 360 camera: a rig of two fisheyes");
            double rightAngle = pair.seam().rightAngle() * pair.front().radius();
            Rig rig = new Rig(List.of(
                    new Rig.Member("front", start.ofPair(source, pair.front(), rightAngle), Pose.IDENTITY),
                    new Rig.Member(
                            "back",
                            start.ofPair(source, pair.back(), rightAngle),
                            pair.seam().frontFromBack())));
            return opened.prepared(source, rig, Optional.empty(), false);
        }
        boolean wrapsRound = found instanceof Layout.Whole whole && whole.wrapsRound();
        return opened.prepared(source, start.of(source, wrapsRound), Optional.empty(), false);
    }

    private Footage calibrated(String input, Calibration calibration) {
        doubts.addAll(calibration.notices());
        List<CameraEntry> all = CameraEntry.allOf(calibration);
        if (all.size() > 1
                && all.stream()
                        .allMatch(entry -> entry.crop().isPresent()
                                && entry.rigFromCamera().isPresent())) {
            return rigOfCrops(input, all);
        }
        Path folder = Inputs.pathOf(input).orElse(null);
        List<CameraEntry> present = all.stream()
                .filter(entry ->
                        folder != null && !entry.name().isEmpty() && Files.isDirectory(folder.resolve(entry.name())))
                .toList();
        if (folder == null || present.isEmpty()) {
            if (all.size() > 1) {
                notices.accept(calibration.origin() + " has the cameras " + names(all)
                        + ": using the first. --camera FILE#NAME picks another");
            }
            return fitted(source(input, false), all.get(0), all, false);
        }
        if (!later.isEmpty()) {
            throw new InputException(
                    input + " has a folder for each camera, and such a recording cannot be given in chapters");
        }
        if (all.size() == 1
                || all.stream().allMatch(entry -> entry.rigFromCamera().isEmpty())) {
            if (all.size() > 1) {
                notices.accept(calibration.origin() + " gives no camera a rigFromCamera, so this is no rig: using "
                        + present.get(0).name());
            }
            return fitted(source(folder.resolve(present.get(0).name()).toString(), false), present.get(0), all, false);
        }
        if (present.size() < all.size()) {
            notices.accept(input + " has a folder only for " + names(present) + " of the cameras " + names(all));
        }
        return rig(folder, present);
    }

    private static String names(List<CameraEntry> entries) {
        return entries.stream().map(CameraEntry::name).collect(Collectors.joining(", "));
    }

    private FrameSource source(String input, boolean severalCameras) {
        return opened.source(Stream.concat(Stream.of(input), later.stream()).toList(), severalCameras);
    }

    private Footage fitted(FrameSource source, CameraEntry entry, List<CameraEntry> others, boolean inRig) {
        try {
            CalibratedCamera camera = cameraOf(source, entry, inRig);
            if (!inRig && entry.crop().isEmpty()) {
                opened.layoutOf(source, /* mayCrop= */ false);
            }
            return opened.prepared(source, camera, entry.mask(), inRig);
        } catch (InputException e) {
            for (CameraEntry other : others) {
                if (!entry.hasSize(source) && other.hasSize(source)) {
                    String remedy = ". This one has the frames' size: --camera "
                            + other.lens().origin();
                    throw new InputException(e.getMessage() + remedy, e);
                }
            }
            throw e;
        }
    }

    private CalibratedCamera cameraOf(FrameSource source, CameraEntry entry, boolean inRig) {
        CalibratedCamera camera = entry.crop().isPresent()
                ? cameras.create(entry.lens())
                : new CameraFit(cameras, notices, doubts::add).fit(entry.lens(), Presentation.of(source));
        if (entry.crop().isPresent() && !entry.hasSize(source)) {
            throw new InputException(entry.lens().origin() + " crops frames of " + camera.width() + "x"
                    + camera.height() + ", but these are " + source.width() + "x" + source.height());
        }
        if (request.refineCamera && (inRig || Double.isNaN(camera.calibration().number("fx")))) {
            throw new InputException(
                    "--refine-camera needs one camera with a focal length, which a rig or a panorama is not");
        }
        // An estimate that was merely found stays one; the user has vouched for a file only by naming or fixing it.
        boolean foundEstimate =
                camera.origin().focalSigma() > 0 && request.calibration.isEmpty() && !request.fixCamera && !inRig;
        if (foundEstimate) {
            notices.accept("it is an earlier run's estimate, so the footage may improve it; --fix-camera holds it");
        }
        CalibratedCamera whole = camera.from(
                request.refineCamera || foundEstimate
                        ? camera.origin().freed()
                        : camera.origin().fixed());
        return CameraFit.usable(
                entry.crop().map(new CameraChange(cameras, whole)::cropped).orElse(whole));
    }

    private Footage rigOfCrops(String input, List<CameraEntry> entries) {
        if (entries.stream().map(CameraEntry::mask).distinct().count() > 1) {
            throw new InputException(entries.get(0).lens().origin()
                    + ": cameras that are crops of one input need the same mask, for its whole frames");
        }
        FrameSource source = source(input, false);
        List<Rig.Member> members = entries.stream()
                .map(entry -> new Rig.Member(
                        entry.name(),
                        cameraOf(source, entry, true),
                        entry.rigFromCamera().orElseThrow()))
                .toList();
        return opened.prepared(source, new Rig(members), entries.get(0).mask(), false);
    }

    private Footage rig(Path input, List<CameraEntry> entries) {
        List<Path> folders = new ArrayList<>();
        List<Rig.Member> members = new ArrayList<>();
        List<FrameSource> sources = new ArrayList<>();
        for (CameraEntry entry : entries) {
            Path folder = input.resolve(entry.name());
            Footage own = fitted(source(folder.toString(), false), entry, List.of(), true);
            if (entry.rigFromCamera().isEmpty()) {
                throw new InputException(entry.lens().origin() + ": a rig's camera needs \"rigFromCamera\"");
            }
            folders.add(folder);
            sources.add(own.frames());
            members.add(new Rig.Member(
                    entry.name(), own.camera(), entry.rigFromCamera().get()));
        }
        RigSource.requireInStep(folders, sources);
        opened.forgetCrops();
        Rig rig = new Rig(members);
        return new Footage(new RigSource(rig, sources), rig);
    }
}
