package dev.loupe.runtime.internal.run;

import dev.loupe.api.camera.CameraEstimate;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.Rig;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.CameraTag;
import dev.loupe.api.output.CameraReport;
import dev.loupe.runtime.internal.camera.CalibratedCamera;
import dev.loupe.runtime.internal.camera.CameraChange;
import dev.loupe.runtime.internal.camera.CameraOrigin;
import dev.loupe.runtime.internal.camera.Cameras;
import dev.loupe.runtime.internal.camera.SharedLens;
import dev.loupe.runtime.internal.camera.StartingCamera;
import dev.loupe.runtime.internal.map.StoredCamera;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Describes a run's camera for the input's own frames. */
public record CameraReports(Cameras cameras) {

    /** Empty for a model that a program made itself. */
    public Optional<CameraReport> of(CameraModel camera) {
        if (camera instanceof Rig rig) {
            List<Rig.Member> whole = new ArrayList<>();
            for (Rig.Member member : rig.members()) {
                CameraModel lens = member.camera() instanceof CalibratedCamera known
                        ? ofInput(known, known.origin())
                        : member.camera();
                whole.add(new Rig.Member(member.name(), lens, member.rigFromCamera()));
            }
            Optional<CameraOrigin> shared = SharedLens.of(rig).map(CalibratedCamera::origin);
            CameraEstimate.Source source = shared.map(CameraOrigin::source).orElse(CameraEstimate.Source.FILE);
            double sigma = shared.map(CameraOrigin::focalSigma).orElse(0.0);
            return StoredCamera.of(new Rig(whole))
                    .values()
                    .map(calibration -> new CameraReport(
                            new CameraEstimate(calibration, source, sigma, List.of()),
                            rig.members().get(0).camera().fieldOfView()));
        }
        if (!(camera instanceof CalibratedCamera known)) {
            return Optional.empty();
        }
        CameraOrigin origin = known.origin();
        List<CameraEstimate.Stretch> stretches = origin.stretches().stream()
                .map(one -> new CameraEstimate.Stretch(one.first(), one.last(), one.device(), own(one, origin)))
                .toList();
        Calibration whole = CalibratedCamera.stated(ofInput(known, origin).calibration(), origin.focalSigma());
        CameraEstimate estimate = new CameraEstimate(whole, origin.source(), origin.focalSigma(), stretches);
        return Optional.of(new CameraReport(estimate, known.fieldOfView()));
    }

    private CalibratedCamera ofInput(CalibratedCamera camera, CameraOrigin origin) {
        CalibratedCamera large = origin.reduction()
                .map(input -> new CameraChange(cameras, camera)
                        .resized(input.width(), input.height(), 1.0 / input.factor(), 1.0 / input.factor()))
                .orElse(camera);
        return origin.cropping()
                .map(new CameraChange(cameras, large)::uncropped)
                .orElse(large);
    }

    private Calibration own(CameraEstimate.Stretch stretch, CameraOrigin origin) {
        CalibratedCamera camera = ofInput(cameras.create(stretch.calibration()), origin);
        if (stretch.device() == 0 || stretch.device() >= origin.tags().size()) {
            return camera.calibration();
        }
        CameraTag tag = origin.tags().get(stretch.device());
        return new CameraChange(cameras, camera)
                .centred(tag.width(), tag.height(), 1 / StartingCamera.pitch(tag, camera.width(), camera.height()))
                .calibration();
    }
}
