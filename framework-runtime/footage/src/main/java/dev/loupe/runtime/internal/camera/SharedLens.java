package dev.loupe.runtime.internal.camera;

import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.Rig;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The one lens of a camera, or that which all the cameras of a rig have while it is being estimated. */
public final class SharedLens {
    private SharedLens() {}

    /** Empty for a rig that is calibrated, and for a model that a program made itself. */
    public static Optional<CalibratedCamera> of(CameraModel camera) {
        if (camera instanceof Rig rig) {
            return of(rig.members().get(0).camera())
                    .filter(first -> !first.origin().held());
        }
        return camera instanceof CalibratedCamera known ? Optional.of(known) : Optional.empty();
    }

    /** The camera with a change made to its lens, or to that of each of its members. */
    public static CameraModel changed(CameraModel camera, Function<CalibratedCamera, CameraModel> change) {
        if (camera instanceof Rig rig) {
            return new Rig(rig.members().stream()
                    .map(member ->
                            new Rig.Member(member.name(), changed(member.camera(), change), member.rigFromCamera()))
                    .toList());
        }
        return change.apply((CalibratedCamera) camera);
    }

    /** The camera itself, or each of its members. */
    public static List<CalibratedCamera> members(CameraModel camera) {
        return camera instanceof Rig rig
                ? rig.members().stream()
                        .map(member -> (CalibratedCamera) member.camera())
                        .toList()
                : List.of((CalibratedCamera) camera);
    }
}
