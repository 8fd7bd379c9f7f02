package dispersion.fleet;

import dispersion.BadInputException;
import dispersion.floor.Bays;
import dispersion.floor.Floor;
import dispersion.floor.FloorPlans;
import dispersion.proto.Setup;
import dispersion.sim.Scenario;
import java.util.Optional;

/** Finds the floor that a run is held on. */
public final class RunFloors {
  private RunFloors() {}

  /** Empty for a run with neither a sheet nor a bench. */
  public static Optional<Floor> of(Scenario scenario, Setup setup) {
    if (setup.hasFloor()) {
      return Optional.of(FloorPlans.floor(scenario.track(), setup.getFloor()));
    }
    if (!setup.hasBench()) {
      return Optional.empty();
    }
    // A run without a sheet is one on a floor of version 1, so its bench is such a floor too.
    Bays bays = Bays.of(scenario);
    try {
      return Optional.of(Floor.plan(scenario.track(), bays, setup.getBench().getScale(), 1));
    } catch (BadInputException noRoom) {
      // The release that wrote the log may have found room where this one does not.
      return Optional.of(Floor.fit(scenario.track(), bays, 1));
    }
  }
}
