package dev.loupe.runtime.internal.run;

import dev.loupe.api.input.Frame;
import dev.loupe.api.output.RunResult;
import dev.loupe.api.slam.FramePose;
import dev.loupe.api.verdict.Reason;
import dev.loupe.api.verdict.ResultCheck;
import dev.loupe.runtime.PartException;
import dev.loupe.runtime.internal.config.CheckList;
import dev.loupe.runtime.internal.config.PartConfig;
import dev.loupe.runtime.internal.part.Blame;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Runs a pipeline's checks on a finished result. One that fails costs the result its grade, and nothing else. */
record Checking(RunState state, RunResult result) implements ResultCheck.Evidence {
    private static final String STAGE = "check";

    /** What the checks find, in their order. An interruption leaves out those that have not begun. */
    List<Reason> reasons() {
        CheckList checks = state.setup().pipeline().checks();
        if (checks.isTurnedOff()) {
            return List.of(Reason.doubtful(
                    "unchecked",
                    "all checks were turned off, so nothing has looked for faults in this result:"
                            + " check it with loupe refine MAP --set refiner=none"));
        }
        List<Reason> reasons = new ArrayList<>();
        checks.unfit().forEach(why -> reasons.add(failed(why)));
        for (PartConfig check : checks.on()) {
            if (!state.isCutShort()) {
                reasons.addAll(state.setup().clock().time(STAGE, () -> run(check)));
            }
        }
        return reasons;
    }

    private List<Reason> run(PartConfig check) {
        try {
            return List.copyOf(state.check(check).check(this));
        } catch (RuntimeException | Error e) {
            Throwable cause = e instanceof PartException && e.getCause() != null ? e.getCause() : e;
            return List.of(failed(String.valueOf(
                    Blame.failure(check.type(), "while checking", cause).getMessage())));
        }
    }

    private static Reason failed(String why) {
        return Reason.doubtful(
                "check-failed",
                why + ". The faults that it looks for may have gone unseen; --set checks.NAME=none turns a check off");
    }

    @Override
    public List<FramePose> poses() {
        return state.frameLog().poses();
    }

    @Override
    public Optional<Frame> picture(int keyframe) {
        return state.keeper().images().frame(state.map().keyframe(keyframe));
    }
}
