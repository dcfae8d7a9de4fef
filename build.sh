#!/bin/sh
# For a machine with only the .NET SDK: restores the pinned pwsh, then runs build.ps1 in it.
set -eu
cd "$(dirname "$0")"
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 POWERSHELL_TELEMETRY_OPTOUT=1 POWERSHELL_UPDATECHECK=Off
restored=$(dotnet tool restore 2>&1) || { echo "$restored" >&2; exit 1; }
exec dotnet tool run pwsh -- -NoLogo -NoProfile -File ./build.ps1 "$@"
