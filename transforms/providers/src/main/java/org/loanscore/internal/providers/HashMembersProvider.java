package org.loanscore.internal.providers;

import java.util.List;
import org.loanscore.identity.HashMembers;

/** {@link HashMembers}, for other languages. */
public final class HashMembersProvider extends StepProvider {

  public HashMembersProvider() {
    super("Gives a member id to each loan row that has none.", List.of(INPUT), List.of(OUTPUT));
  }

  @Override
  void expand(Call call) {
    call.output(OUTPUT, call.loanRows().apply(HashMembers.create()));
  }
}
