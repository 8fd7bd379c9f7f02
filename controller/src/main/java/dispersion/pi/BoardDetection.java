package dispersion.pi;

import com.pi4j.boardinfo.datareader.BoardCodeReader;
import com.pi4j.boardinfo.definition.BoardModel;
import com.pi4j.boardinfo.util.BoardInfoHelper;
import dispersion.device.DeviceException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Makes Pi4J accept this Pi. It loads its GPIO library only on a board whose revision code or name
 * is in its table, which lacks later revisions and has no Zero 2 W or Compute Module by name.
 */
final class BoardDetection {
  private BoardDetection() {}

  /** To be called before Pi4J's first provider is made. */
  static void assist(Machine machine) {
    if (BoardInfoHelper.runningOnRaspberryPi()) {
      return;
    }
    // All that Pi4J takes from the model is whether its pins are on an RP1.
    BoardModel similar = machine.hasRp1() ? BoardModel.MODEL_5_B : BoardModel.MODEL_4_B;
    try {
      Path model = Files.createTempFile("dispersion-model", "");
      try {
        BoardCodeReader.setModelFilePath(Files.writeString(model, similar.getLabel()).toString());
        BoardInfoHelper.reinitialize();
      } finally {
        Files.delete(model);
      }
    } catch (IOException e) {
      throw new DeviceException(
          "No temporary file can be written (%s). Check that the card is not full."
              .formatted(e.getMessage()),
          e);
    }
  }
}
