#!/usr/bin/env bash
# The image without tape passes all the other cases.
exec build/kernalkit test --rom build/kernal-disk.rom --tape no --brief
