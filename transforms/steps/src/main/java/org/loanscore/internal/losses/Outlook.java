package org.loanscore.internal.losses;

/**
 * What is expected of a loan, for each dollar of its balance.
 *
 * @param chance that it is charged off
 * @param soon the part of the loss that is charged off within twelve months
 * @param later the part from stops that are still to come
 * @param unseen the part from ages that no loan of its term has shown yet
 * @param square the expected square of the loss, which gives its variance
 */
record Outlook(
    double chance, double loss, double soon, double later, double unseen, double square) {

  /** The same, if with this chance it has stopped paying already, and loses this share. */
  Outlook orStopped(double stopped, double share) {
    double paying = 1 - stopped;
    return new Outlook(
        stopped + paying * chance,
        stopped * share + paying * loss,
        stopped * share + paying * soon,
        paying * later,
        paying * unseen,
        stopped * share * share + paying * square);
  }
}
