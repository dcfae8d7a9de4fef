# Every script of the import must also run in ConstrainedLanguage mode, which allows no method calls and no setting of
# properties. This one has no condition either, which a new process is slow to compile: see Prepare-Session.ps1.

Initialize-AceSession | Import-Module
