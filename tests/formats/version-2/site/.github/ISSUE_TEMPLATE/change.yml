# Written by awardsite. To translate a label, keep its English words first and add yours after " / ".
name: Change the site / Zmień stronę
description: Dla organizatora; formularz wypełnia strona organizatora. For the organiser, whose page fills this in.
title: Change
body:
  - type: markdown
    attributes:
      value: >-
        **Ten formularz jest publiczny: każdy może przeczytać zmianę i zobaczyć obrazy.**
        Jeśli zmiana ukrywa znak, po zapisaniu jej treść zostanie usunięta ze zgłoszenia.


        **This form is public: anyone can read the change and see the pictures.**
        If the change hides a callsign, its text is removed from the issue once it is saved.
  - type: textarea
    id: change
    attributes:
      label: Change to the site / Zmiana na stronie
      description: >-
        Nie zmieniaj tego pola. Jeśli jest puste, skopiuj zmianę ze strony organizatora i wklej ją tutaj. /
        Leave this as it is. If it is empty, copy the change from the organiser's page and paste it here.
      render: json
    validations:
      required: true
  - type: textarea
    id: pictures
    attributes:
      label: Pictures / Obrazy
      description: >-
        Jeśli strona organizatora wymieniła obrazy, przeciągnij je tutaj i poczekaj, aż się wczytają.
        GitHub przyjmuje do 10 MB na obraz; większy zapisz jako JPEG. /
        If the organiser's page named pictures, drag them here and wait until they have been uploaded.
        GitHub takes up to 10 MB for each; save a larger one as a JPEG file.
