package dev.loupe.runtime.internal.map;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.loupe.api.camera.CameraCorrection;
import dev.loupe.api.camera.CameraModel;
import dev.loupe.api.camera.LensBend;
import dev.loupe.api.camera.Rig;
import dev.loupe.api.input.Calibration;
import dev.loupe.api.input.InputException;
import dev.loupe.api.math.Vec3;
import dev.loupe.runtime.internal.camera.CalibratedCamera;
import dev.loupe.runtime.internal.camera.Cameras;
import dev.loupe.runtime.internal.config.Json;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * A camera as a map holds it.
 *
 * @param calibration camera JSON or a rig.json; empty for a model that a program made itself
 * @param focalSigma that of an estimate, as a share of its focal length; otherwise 0
 */
public record StoredCamera(
        int width, int height, String calibration, LensBend bend, CameraCorrection correction, double focalSigma) {
    /** All that the calibration leaves out, as JSON has it. */
    record Corrections(
            double lensBend,
            double readoutDown,
            double readoutAcross,
            double cubic,
            double quintic,
            double focalSigma) {}

    StoredCamera(int width, int height, String calibration) {
        this(width, height, calibration, LensBend.NONE, CameraCorrection.NONE, 0);
    }

    StoredCamera corrected(LensBend newBend, CameraCorrection newCorrection) {
        return new StoredCamera(width, height, calibration, newBend, newCorrection, focalSigma);
    }

    private StoredCamera withFocalSigma(double sigma) {
        return new StoredCamera(width, height, calibration, bend, correction, sigma);
    }

    /** The lens alone, by which two cameras are the same. */
    StoredCamera uncorrected() {
        return new StoredCamera(width, height, calibration);
    }

    /** With another bend. Radial terms that were fitted on top of the old one make up for the change. */
    StoredCamera rebent(LensBend newBend) {
        double cubic = correction.cubic() == 0 ? 0 : correction.cubic() + (newBend.coefficient() - bend.coefficient());
        return corrected(newBend, correction.withRadial(cubic, correction.quintic()));
    }

    String correctionsToJson() {
        return StoredJson.write(new Corrections(
                bend.coefficient(),
                correction.readoutDown(),
                correction.readoutAcross(),
                correction.cubic(),
                correction.quintic(),
                focalSigma));
    }

    /** Throws IllegalArgumentException if the text is damaged. */
    StoredCamera withCorrections(String json) {
        Corrections stored = StoredJson.read(json, Corrections.class);
        return withFocalSigma(stored.focalSigma())
                .corrected(
                        new LensBend(stored.lensBend()),
                        CameraCorrection.NONE
                                .withReadout(stored.readoutDown(), stored.readoutAcross())
                                .withRadial(stored.cubic(), stored.quintic()));
    }

    public static StoredCamera of(CameraModel camera) {
        String calibration = describe(camera).map(ObjectNode::toString).orElse("");
        double sigma = camera instanceof CalibratedCamera known ? known.origin().focalSigma() : 0;
        return new StoredCamera(camera.width(), camera.height(), calibration).withFocalSigma(sigma);
    }

    private static Optional<ObjectNode> describe(CameraModel camera) {
        if (camera instanceof CalibratedCamera known) {
            return Optional.of(Json.objectOf(new TreeMap<>(known.calibration().values())));
        }
        if (!(camera instanceof Rig rig)) {
            return Optional.empty();
        }
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        ArrayNode members = json.putArray("cameras");
        for (Rig.Member member : rig.members()) {
            Optional<ObjectNode> lens = describe(member.camera());
            if (lens.isEmpty()) {
                return Optional.empty();
            }
            Vec3 place = member.rigFromCamera().translation();
            Map<String, Object> mount = new TreeMap<>();
            mount.put("rotation", member.rigFromCamera().rotation().quaternion());
            mount.put("translation", List.of(place.x(), place.y(), place.z()));
            members.add(lens.get().put("name", member.name()).set("rigFromCamera", Json.objectOf(mount)));
        }
        return Optional.of(json);
    }

    public Optional<CameraModel> model(Cameras cameras) {
        return values().map(lens -> cameras.whole(CalibratedCamera.stated(lens, focalSigma)));
    }

    public Optional<Calibration> values() {
        try {
            return calibration.isEmpty()
                    ? Optional.empty()
                    : Optional.of(new Calibration(
                            "the map's camera",
                            new ObjectMapper().readValue(calibration, new TypeReference<Map<String, Object>>() {})));
        } catch (JsonProcessingException e) {
            throw new InputException("the map's camera is not valid JSON: " + e.getOriginalMessage(), e);
        }
    }
}
