"""The paper as it is written: §1 to the letter, and the variants of §2 one by one."""
