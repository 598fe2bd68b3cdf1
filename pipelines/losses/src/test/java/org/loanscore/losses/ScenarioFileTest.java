package org.loanscore.losses;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.loanscore.internal.losses.Scenario;
import org.loanscore.options.UnusableInputException;

class ScenarioFileTest {
  @TempDir Path folder;

  private List<Scenario> read(String yaml) throws IOException {
    return ScenarioFile.read(Files.writeString(folder.resolve("what if.yaml"), yaml).toString());
  }

  @Test
  void whatIsNotStatedIsUnchangedAndHoldsForGood() throws IOException {
    assertThat(
        read(
            "scenarios: {slow: {pay_off: 0.8}, bad: {charge_off: 2, loss_given_default: 1.05, months: 6}}"),
        contains(
            new Scenario("slow", 1, 0.8, 1, Scenario.FOR_GOOD),
            new Scenario("bad", 2, 1, 1.05, 6)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "scenarios: {a: {charge_off: -1}} | scenarios.a.charge_off must be a factor",
        "scenarios: {a: {pay_off: 50%}} | scenarios.a.pay_off must be a factor",
        "scenarios: {a: {months: 0}} | scenarios.a.months must be a whole number",
        "scenarios: {a: {months: 1.5}} | scenarios.a.months must be a whole number",
        "scenarios: {a: {chargeoff: 2}} | scenarios.a.chargeoff is an unknown key",
        "scenarios: {} | must name from 1 to 20",
        "adverse: {charge_off: 2} | adverse is an unknown key",
        "format_version: 2 | Upgrade loanscore"
      })
  void aFaultIsNamedWithItsFileAndKey(String yaml, String fault) {
    assertThat(
        assertThrows(UnusableInputException.class, () -> read(yaml)).getMessage(),
        allOf(containsString("what if.yaml"), containsString(fault)));
  }
}
