// PowerShell 7.4's own console, with pwsh's command line.
return Microsoft.PowerShell.ConsoleShell.Start(bannerText: null, helpText: null, args);
