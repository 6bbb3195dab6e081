# Written by awardsite. To translate a label, keep its English words first and add yours after " / ".
name: Upload a log / Wyślij log
description: Dla aktywatorów, łowców i nasłuchowców. For activators, hunters and listeners.
title: Log
body:
  - type: markdown
    attributes:
      value: >-
        **Załącznik jest publiczny od chwili dodania: każdy może go pobrać.**
        Wyeksportuj tylko dni akcji, a jeśli program pozwala, bez imion i adresów.
        Jeśli nie chcesz publikować pliku, wyślij go organizatorowi.


        **An attachment is public from the moment you attach it: anyone can download it.**
        Export only the days of the event, without names and addresses if your program allows.
        If you would rather not publish the file, send it to the organiser instead.
  - type: input
    id: station
    attributes:
      label: Callsign / Znak
      description: >-
        Znak stacji, która przeprowadziła łączności, albo znak nasłuchowy. /
        The station that made the contacts, or your identifier as a listener.
      placeholder: SP5ZZA
    validations:
      required: true
  - type: upload
    id: log
    attributes:
      label: Log file / Plik z logiem
      description: >-
        GitHub nie przyjmuje plików .adi. Spakuj swój do ZIP albo dopisz .txt do nazwy. Arkusz też spakuj do ZIP. /
        GitHub does not take .adi files. Put yours into a ZIP, or add .txt to its name. Put a spreadsheet into a ZIP too.
    validations:
      required: true
      accept: ".zip,.txt,.log,.csv"
  - type: input
    id: event
    attributes:
      label: Event / Akcja
      description: Można zostawić puste; zdecydują daty w logu. / May be left empty; the dates in the log then decide.
  - type: checkboxes
    id: options
    attributes:
      label: Options / Opcje
      options:
        - label: Replace all that I sent for this event before / Zastąp mój dotychczasowy log z tej akcji
        - label: This is a listener's log (SWL) / To jest log nasłuchowy
        - label: This is a hunter's own log / To jest własny log łowcy
