"""usage: spread.py < FILE

Puts a long comment after each line that precedes a definition or a check, so that each of those
starts a section of its own.
"""
import re
import sys

FILLER = " //" + "-" * 140_000
sys.stdout.write(re.sub(r"(?=\n(def|fn|check) )", FILLER, sys.stdin.read()))
